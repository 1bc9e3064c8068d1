"""The pages for a browser. They turn a request into a reply, and know nothing of sockets or logins."""

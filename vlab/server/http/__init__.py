"""HTTP: its guards, logins, and the processes that make the pages."""

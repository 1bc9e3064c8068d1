"""Servers for browsers on loopback, and a visitor with no scripts who reads pages and sends their forms."""

import os
import re
import ssl
import subprocess
import sys
from contextlib import contextmanager
from html.parser import HTMLParser

import httpx
from support.ssh import PASSWORD, PATIENCE, serving

NO_AUTHORITIES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
"""Loading the usual ones takes longer than most tests."""


class Page(HTMLParser):
    """`forms` are the actions with their hidden and text fields, and `text` is what a reader sees."""

    def __init__(self, response):
        super().__init__()
        self.response, self.status, self.html = response, response.status_code, response.text
        self.forms, self.films, self.tags, self._words = [], [], [], []
        self.feed(self.html)
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.tags.append(tag)
        self.films += [found["data-film"]] if "data-film" in found else []
        if tag == "form":
            self.forms.append((found["action"], {}))
        elif tag in ("input", "textarea") and "name" in found and self.forms:
            self.forms[-1][1][found["name"]] = found.get("value", "")

    def handle_data(self, data):
        self._words.append(data)

    def form(self, field):
        return next(form for form in self.forms if field in form[1])


class Visitor:
    def __init__(self, url, **options):
        usual = {"follow_redirects": True, "timeout": PATIENCE, "trust_env": False, "verify": NO_AUTHORITIES}
        self.client = httpx.Client(base_url=url, **usual | options)

    def get(self, path, **options):
        return Page(self.client.get(path, **options))

    def send(self, page, field, **fields):
        """Post the page's form that has this field."""
        action, own = page.form(field)
        return Page(self.client.post(action, data=own | fields))

    def answer(self, path, text, **fields):
        return self.send(self.get(path), "answer", answer=text, **fields)

    def upload(self, data):
        _, fields = self.get("/sheets").forms[-1]
        return Page(self.client.post("/sheets", data=fields, files={"sheet": ("sheet.txt", data)}))

    def log_in(self, name, password=PASSWORD):
        return self.send(self.get("/login"), "password", id=name, password=password)


@contextmanager
def serving_web(course, *flags):
    with serving(course, "--web-port", "0", *flags) as server:
        while "In a browser: " not in (line := server.process.stdout.readline().decode()):
            assert line, server.log
        server.url = line.split()[-1]
        yield server


def logged_in(server, name):
    visitor = Visitor(server.url)
    assert visitor.log_in(name).status == 200
    return visitor


@contextmanager
def at_home(home):
    """`vlab web`, and its address."""
    command = [sys.executable, "-m", "vlab", "web", "--port", "0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, env=os.environ | {"VLAB_HOME": str(home)}
    ) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline().decode())[0]
        finally:
            process.terminate()

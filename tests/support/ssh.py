"""A server on loopback, and the real OpenSSH client to use it with."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import asyncssh
import pexpect
import psutil
import pyte
import pytest
from support.courses import PRIVATE_LAB, add_private_lab

from vlab.server.access.passwords import hash_password

PASSWORD = "made-up-word"
PATIENCE = 15
"""Seconds. Only a failing test waits this long."""
WITH_LIMITS = """
import json, sys
from vlab.course.course import Course
from vlab.server.limits import Limits
from vlab.server.serving import serve

announce = lambda port, fingerprint: print(fingerprint, f"ssh -p {port} ", sep="\\n", flush=True)
serve(Course.open(sys.argv[1]), "127.0.0.1", 0, Limits(**json.loads(sys.argv[2])), announce)
"""
UNKNOWN_TO_PYTE = re.compile(rb"\x1b\[([<=>][0-9;]*[a-z]|\?[0-9]+\$p)")

needs_ssh = pytest.mark.skipif(
    sys.platform == "win32" or not shutil.which("ssh"), reason="needs the OpenSSH client"
)


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def add_quick_lab(folder, name="levers", code=PRIVATE_LAB["lab.py"]):
    """A private lab that opens at once, with no figure to animate."""
    lab = add_private_lab(folder, name)
    (lab / "lab.py").write_text(code)
    (lab / "exercise.toml").write_text(PRIVATE_LAB["exercise.toml"].replace("Two levers", name.title()))


def give_passwords(course):
    hashed = hash_password(PASSWORD)
    with course.records.transaction():
        for student in course.students():
            course.records.set_password_hash(student.id, hashed)


class Server:
    """`vlab serve` on a free port; with `limits`, the same server under other limits."""

    def __init__(self, course, *flags, **limits):
        self.course = course
        self.scratch = course.folder.parent
        self._unused = iter(course.students())
        self._askpass = self.scratch / "askpass"
        self._askpass.write_text('#!/bin/sh\necho "$TEST_PASSWORD"\n')
        self._askpass.chmod(0o700)
        self._terminals = []
        command = ["-m", "vlab", "serve", course.folder, "--port", "0", *flags]
        if limits:
            command = ["-c", WITH_LIMITS, course.folder, json.dumps(limits)]
        with (self.scratch / "log").open("ab") as log:
            self.process = subprocess.Popen([sys.executable, *command], stdout=subprocess.PIPE, stderr=log)
        self.banner = ""
        while not (found := re.search(r"ssh -p (\d+) ", self.banner)):
            line = self.process.stdout.readline().decode()
            assert line, self.log
            self.banner += line
        self.port = int(found[1])

    @property
    def log(self):
        return (self.scratch / "log").read_text()

    def newcomer(self):
        """A student whom no other test has used."""
        return next(self._unused).id

    def processes(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def workers(self):
        return [
            worker for parent in psutil.Process(self.process.pid).children() for worker in parent.children()
        ]

    def options(self, key=None):
        settings = [
            f"Port={self.port}",
            f"UserKnownHostsFile={self.scratch / 'known_hosts'}",
            "GlobalKnownHostsFile=/dev/null",
            "HostKeyAlias=vlab",
            "StrictHostKeyChecking=accept-new",
            "IdentitiesOnly=yes",
            "IdentityAgent=none",
            f"IdentityFile={key or 'none'}",
            f"PreferredAuthentications={'publickey' if key else 'password'}",
            "NumberOfPasswordPrompts=1",
            "LogLevel=ERROR",
        ]
        return ["-F", "/dev/null", *(word for setting in settings for word in ("-o", setting))]

    def command(self, student, *words, options=(), key=None):
        return ["ssh", *options, *self.options(key), "-l", student, "127.0.0.1", *words]

    def environment(self, password=PASSWORD, **more):
        asking = {
            "SSH_ASKPASS": str(self._askpass),
            "SSH_ASKPASS_REQUIRE": "force",
            "TEST_PASSWORD": password,
        }
        return {"PATH": os.environ["PATH"], "TERM": "xterm-256color", **asking, **more}

    def run(self, student, *words, stdin=b"", password=PASSWORD, **how):
        done = subprocess.run(
            self.command(student, *words, **how),
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            env=self.environment(password),
            capture_output=True,
            timeout=PATIENCE,
        )
        return subprocess.CompletedProcess(
            done.args, done.returncode, done.stdout.decode(), done.stderr.decode()
        )

    def terminal(self, student, *words, options=(), **environment):
        command = self.command(student, *words, options=["-t", "-e", "none", *options])
        self._terminals.append(Terminal(command, self.environment(**environment)))
        return self._terminals[-1]

    def library_client(self, student):
        """For what the stock client cannot be made to do."""
        login = {"username": student, "password": PASSWORD, "client_keys": None, "agent_path": None}
        return asyncssh.connect("127.0.0.1", self.port, config=None, known_hosts=None, **login)

    def empty(self):
        """Drop every terminal, and see that no process is left."""
        self._drop_terminals()
        eventually(lambda: not self.workers())

    def _drop_terminals(self):
        while self._terminals:
            self._terminals.pop().drop()

    def stop(self):
        self._drop_terminals()
        self.process.terminate()
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.process.stdout.close()


@contextmanager
def serving(course, *flags, **limits):
    server = Server(course, *flags, **limits)
    try:
        yield server
    finally:
        server.stop()


class Terminal:
    def __init__(self, command, environment):
        self.client = pexpect.spawn(command[0], command[1:], env=environment, dimensions=(24, 80))
        self.client.delaybeforesend = None
        self.client.ptyproc.delayafterclose = 0
        self.screen = pyte.Screen(80, 24)
        self._stream = pyte.ByteStream(self.screen)
        self.received = b""

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def press(self, keys):
        self.client.send(keys)
        return self

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        self.client.setwinsize(rows, columns)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline and self._read(), f"the screen stayed as\n{self.text}"
        return self

    def shows(self, text):
        return self.until(lambda: text in self.text)

    def choose(self, title):
        """With the mouse, on the home screen."""
        lines = enumerate(self.shows("Quit").screen.display, 1)
        row, line = next((row, line) for row, line in lines if title in line)
        place = f"{line.index(title) + 1};{row}"
        if line[2] == " ":  # not under the cursor yet
            self.press(f"\x1b[<0;{place}M\x1b[<0;{place}m").until(
                lambda: self.screen.buffer[row - 1][2].data != " "
            )
        return self.press("\r")

    def open(self, title):
        return self.choose(title).shows("Statement")

    def ends(self):
        """The client's exit status."""
        deadline = time.monotonic() + PATIENCE
        while self._read():
            assert time.monotonic() < deadline, self.text
        return self.client.wait()

    def drop(self):
        """As when the power goes: the server is told nothing."""
        if self.client.isalive():
            self.client.kill(signal.SIGKILL)
            self.client.wait()
        self.client.close()

    def _read(self):
        try:
            with suppress(pexpect.TIMEOUT):
                data = self.client.read_nonblocking(2**16, 0.1)
                self.received += data
                self._stream.feed(UNKNOWN_TO_PYTE.sub(b"", data))
        except pexpect.EOF:
            return False
        return True

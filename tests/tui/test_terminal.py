"""The real program on a real terminal."""

import os
import signal
import subprocess
import sys

import pexpect
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.courses import make_course
from support.ssh import eventually, is_gone
from textual import events

from vlab.course.store.student import Student
from vlab.tui.toolkit.driver import Input
from vlab.tui.toolkit.shortcuts import typed_text

RESTORED = (b"\x1b[?1049l", b"\x1b[?1000l", b"\x1b[?2004l", b"\x1b[?25h")


def typed(*chunks):
    reader = Input()
    found = [event for chunk in chunks for event in reader.events(chunk)]
    return "".join(typed_text(event) for event in found if isinstance(event, events.Key))


def start(*words):
    child = pexpect.spawn(sys.executable, ["-m", "vlab", *words], dimensions=(30, 120), timeout=30)
    child.expect("Help")
    return child


@given(st.binary(min_size=3, max_size=3), st.integers(0, 10))
def test_an_old_mouse_report_types_nothing_wherever_it_is_cut(place, cut):
    data = b"96\x1b[M" + place + b".4"
    assert typed(data[:cut], data[cut:]) == "96.4"


def test_every_keypad_key_types_its_character():
    codes = [*range(57399, 57414), 57415, 57416]
    for modifiers in ("", ";129"):
        assert typed(*(f"\x1b[{code}{modifiers}u".encode() for code in codes)) == "0123456789./*-+=,"
    assert typed(*(b"\x1bO" + bytes([letter]) for letter in b"pqrstuvwxynojmkXl")) == "0123456789./*-+=,"


@pytest.mark.parametrize(
    "noise", [b"\x1b[MC\x84\x25", b"\xff", b"\x1b[99999999u", b"\x1b[<;;M", b"\x1b[48;;t"]
)
def test_no_byte_ends_a_lab(noise):
    child = start("run", "rocker", "--variant", "0")
    for keys in (b"96", noise, b"", b"\x15", b"96\x1b[57409;129u4", b"\r"):
        child.send(keys)
    child.expect("Question 2")
    child.close(force=True)


@pytest.mark.parametrize(
    ("words", "number"),
    [
        (["run", "rocker"], signal.SIGTERM),
        ([], signal.SIGHUP),
        (["view"], signal.SIGQUIT),
        ([], signal.SIGINT),
    ],
)
def test_a_signal_restores_the_terminal(words, number):
    child = start(*words)
    child.kill(number)
    child.expect(pexpect.EOF)
    child.close()
    assert ([code for code in RESTORED if code not in child.before], child.exitstatus) == ([], 128 + number)


def test_the_process_ends_with_its_terminal_even_if_the_screen_was_not_shut_down():
    script = """
from vlab.cli.main import main
from vlab.tui.toolkit.driver import SturdyDriver
SturdyDriver.disable_input = lambda self: None
main()
"""
    child = pexpect.spawn(sys.executable, ["-c", script], env=os.environ | {"TERM": "xterm-256color"})
    child.expect("Labs")
    process = psutil.Process(child.pid)
    child.ptyproc.fileobj.close()
    try:
        assert eventually(lambda: is_gone(process))
    finally:
        child.kill(signal.SIGKILL)


def test_redirected_output_keeps_every_letter(tmp_path):
    make_course(tmp_path / "c", [Student("s1", "Анна Примерова")])
    old_system = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [sys.executable, "-m", "vlab", "course", "roster", tmp_path / "c"]
    assert "Анна Примерова" in subprocess.check_output(command, env=os.environ | old_system).decode()

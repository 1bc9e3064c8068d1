"""Commands without a terminal, through the OpenSSH client."""

import asyncio
import csv
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.commands import vlab
from support.courses import right_answers, sheet_text, write_rules
from support.documents import pdf
from support.ssh import eventually, needs_ssh

pytestmark = needs_ssh


def test_from_sheet_to_receipt_and_report(server, student):
    sheet = server.run(student, "sheet", "rocker").stdout
    for name, text in right_answers(server.course, student).items():
        sheet = sheet.replace(f"\n{name} = \n", f"\n{name} = {text}\n")
    as_powershell_saves = sheet.replace("\n", "\r\n").encode("utf-16")
    receipt = server.run(student, "submit", stdin=as_powershell_saves)
    assert receipt.returncode == 0 and "Receipt" in receipt.stdout and "8 of 8" in receipt.stdout
    grades = server.run(student, "grades").stdout
    assert "(rocker): 8 of 8" in grades and "Due " in grades and "Opens " in grades
    for page in ("handout", "report"):
        html = server.run(student, page, "rocker").stdout
        assert "<svg" in html and server.course.student(student).name in html


def test_data_is_the_students_own(server, student):
    expected = vlab("data", "rocker", "--course", server.course.folder, "--student", student).stdout
    served = server.run(student, "data", "rocker", "--decimal-comma").stdout
    rows = [
        [cell.replace(",", ".") for cell in row] for row in csv.reader(served.splitlines(), delimiter=";")
    ]
    assert rows == list(csv.reader(expected.splitlines()))


def test_a_document_is_taken_like_a_plain_sheet(server, student):
    lines = sheet_text(student, "levers", right_answers(server.course, student, "levers")).splitlines()
    rows = b"".join(
        b"BT /F 12 Tf 9 %d Td (%s) Tj ET\n" % (700 - 15 * n, one.encode()) for n, one in enumerate(lines)
    )
    assert "3 of 3" in server.run(student, "submit", stdin=pdf(rows)).stdout


def test_a_sheet_can_be_pasted_into_a_terminal(server, student):
    sheet = sheet_text(student, "levers", right_answers(server.course, student, "levers"))
    terminal = server.terminal(student, "submit").shows("Ctrl+D").press(sheet.replace("\n", "\r") + "\x04")
    assert terminal.shows("3 of 3").ends() == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_end_of_input_ends_a_sheet_on_a_forced_terminal(server, student, encoding):
    sheet = "# Ответы, ω\n" + sheet_text(student, "levers", right_answers(server.course, student, "levers"))
    assert "3 of 3" in server.run(student, "submit", stdin=sheet.encode(encoding), options=["-tt"]).stdout


def test_a_sheet_has_the_time_of_its_arrival_and_is_kept_if_its_sender_leaves_the_queue(server, student):
    async def send():
        async with server.library_client(student) as client:
            senders = [await client.create_process("submit") for _ in range(2)]
            for sender, lab in zip(senders, ("slow", "levers"), strict=True):
                await asyncio.sleep(0.2)
                sender.stdin.write(sheet_text(student, lab, {"sum": 1}))
                sender.stdin.write_eof()
            await asyncio.sleep(0.2)
            return time.time()

    left, log = asyncio.run(send()), server.course.records.log
    assert not log.of_student(student)
    eventually(lambda: len(log.of_student(student)) == 2)
    assert [entry.time < left for entry in log.of_student(student)] == [True, True]


def test_grades_tell_why_each_entry_counted(server, student):
    for answers in ({"sum": 1}, {"sum": 2}, {}):
        server.run(student, "submit", stdin=sheet_text(student, "levers", answers))
    grades = server.run(student, "grades", "levers").stdout
    assert "sum: not marked, as no attempt was left" in grades and "It was refused" in grades


def test_sheets_sent_at_once_win_no_extra_attempt(server, student):
    sheets = [sheet_text(student, "levers", {"sum": guess}) for guess in (1, 2, 3)]
    with ThreadPoolExecutor() as threads:
        assert all(threads.map(lambda sheet: server.run(student, "submit", stdin=sheet).stdout, sheets))
    assert len(server.course.standing(student, "levers").questions["sum"].attempts) == 1


def test_nobody_submits_for_another(server, student):
    other = server.newcomer()
    done = server.run(student, "submit", stdin=sheet_text(other, "levers", {"sum": 1}))
    assert done.returncode == 2 and "Nothing was recorded" in done.stderr
    assert not any(server.course.grades(one)["levers"].is_graded for one in (student, other))


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ([], "needs a terminal"),
        (["sheat", "rocker"], "'sheet'"),
        (["sheet"], "The labs are:"),
        (["sheet", "../secret"], "no lab"),
        (["handout", "cam"], "not open yet"),
        (["sheet", "rocker", "--student", "s001"], "one word too many"),
        (["data", "rocker", "nothing"], "no table"),
        (["x" * 600], "at most 500"),
    ],
)
def test_what_cannot_be_done_is_told(server, student, words, told):
    done = server.run(student, *words)
    assert (done.returncode, done.stdout) == (2, "") and told in done.stderr
    assert str(server.scratch) not in done.stderr


def test_a_huge_sheet_is_refused(server, student):
    done = server.run(student, "submit", stdin=sheet_text(student, "levers", {"sum": 1}) + "#\n" * 3_000_000)
    assert done.returncode == 2 and "2 MB" in done.stderr


def test_edits_apply_at_once_and_a_broken_one_changes_nothing(server, student):
    path = server.course.folder / "course.toml"
    before = path.read_text()
    try:
        write_rules(server.course.folder, "[labs.gears]")
        assert "(gears)" in server.run(student, "grades").stdout
        path.write_text("[labs")
        assert "(gears)" in server.run(student, "grades").stdout
        eventually(lambda: "last good settings" in server.log)
    finally:
        path.write_text(before)


def test_a_reading_is_taken_into_the_notebook_once_the_prediction_is_in(server, student):
    lab = "rocker-experiment"
    assert "Predict first" in server.run(student, "measure", lab).stderr
    server.run(student, "submit", stdin=sheet_text(student, lab, {"doubling": "a"}).encode())
    assert "runs from 10 to 60" in server.run(student, "measure", lab, "speed=5").stderr
    told = server.run(student, "measure", lab, "speed=40").stdout
    (row,) = list(csv.reader(server.run(student, "data", lab).stdout.splitlines()))[1:]
    assert told.startswith("Reading 1 at speed = 40 rpm") and f"slow = {float(row[3]):.3f} s" in told
    assert "reading at speed = 40 rpm" in server.run(student, "grades", lab).stdout

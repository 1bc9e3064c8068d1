import os
import sqlite3
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.courses import add_private_lab, made_up_students, make_course, right_answers, sql, write_rules
from support.experiments import LABS

from vlab.course.course import Course
from vlab.errors import InputError


def test_a_new_course_assigns_every_lab_with_no_deadline(tmp_path):
    course = Course.create(tmp_path / "new", made_up_students(2))
    assert list(course.settings.assignments) == LABS
    rules = course.rules("s001", "rocker")
    assert (rules.deadline, rules.attempts, rules.solutions, rules.counts) == (None, 3, "deadline", True)


def test_a_course_is_not_made_twice(tmp_path):
    make_course(tmp_path)
    with pytest.raises(InputError, match="a course already"):
        Course.create(tmp_path, made_up_students(5))
    assert len(Course.open(tmp_path).students()) == 3


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_only_the_owner_can_read_records_keys_and_secret(tmp_path):
    course = Course.create(tmp_path, made_up_students(1))
    course.variant("s001", "rocker")
    private = [path for path in tmp_path.iterdir() if path.name != "course.toml"]
    assert {"secret", "records.sqlite3", "records.sqlite3-wal", "cache.sqlite3"} <= {p.name for p in private}
    assert {path.stat().st_mode & 0o777 for path in private} == {0o600}


def test_ids_forgive_case_and_a_wrong_one_is_explained(tmp_path):
    course = make_course(tmp_path)
    assert course.student(" S002 ").id == "s002"
    with pytest.raises(InputError, match=r"no student 's0022'.*did you mean 's002'"):
        course.student("s0022")


def test_numbers_differ_by_student_and_by_secret(tmp_path):
    course = make_course(tmp_path / "a")
    other = Course.create(tmp_path / "b", made_up_students(1))
    numbers = [course.variant(id, "rocker").numbers for id in ("s001", "s002")]
    assert numbers[0] != numbers[1]
    assert numbers[0] != other.variant("s001", "rocker").numbers


def test_drawn_numbers_outlast_a_change_of_the_lab(tmp_path):
    before = make_course(tmp_path, private=True).variant("s001", "levers").numbers
    spec = tmp_path / "exercises/levers/exercise.toml"
    spec.write_text(spec.read_text().replace("[100, 900]", "[1000, 9000]"))
    course = Course.open(tmp_path)
    assert course.variant("s001", "levers").numbers == before
    assert course.variant("s002", "levers").numbers["a"] >= 1000
    with pytest.raises(sqlite3.IntegrityError):
        sql(tmp_path, "UPDATE runs SET numbers = '{}'")


def test_connections_that_draw_at_once_store_one_set(tmp_path):
    make_course(tmp_path, private=True)
    with ThreadPoolExecutor(4) as pool:
        drawn = list(pool.map(lambda _: Course.open(tmp_path).variant("s001", "levers").numbers, range(4)))
    assert drawn == [drawn[0]] * 4
    assert len(sql(tmp_path, "SELECT * FROM runs")) == 1


@pytest.mark.parametrize("damage", [lambda path: path.unlink(), lambda path: path.write_text("ab" * 32)])
def test_a_lost_or_changed_secret_stops_only_new_draws(tmp_path, damage):
    before = make_course(tmp_path).variant("s001", "rocker").numbers
    damage(tmp_path / "secret")
    course = Course.open(tmp_path)
    assert "secret" in course.warnings[0]
    with pytest.raises(InputError, match="backup"):
        course.variant("s002", "rocker")
    course.secret.renew()
    assert course.variant("s002", "rocker").numbers != course.variant("s001", "rocker").numbers == before


def test_lost_records_are_not_replaced_by_empty_ones(tmp_path):
    make_course(tmp_path).close()
    (tmp_path / "records.sqlite3").unlink()
    with pytest.raises(InputError, match=r"records\.sqlite3 is missing"):
        Course.open(tmp_path)


@pytest.mark.parametrize("broken", ["", "format = 1\ntimezone = 'UTC'\n[labs.roker]", "[labs"])
def test_a_broken_edit_keeps_the_last_good_settings(tmp_path, broken):
    course = make_course(tmp_path)
    write_rules(tmp_path, "[labs.rocker]\nattempts = 5")
    assert course.reload() == ""
    (tmp_path / "course.toml").write_text(broken)
    assert "course.toml" in course.reload()
    started_later = Course.open(tmp_path, forgiving=True)
    for opened in (course, started_later):
        assert opened.rules("s001", "rocker").attempts == 5
        assert "course.toml" in opened.settings_error
    with pytest.raises(InputError, match=r"course\.toml"):
        Course.open(tmp_path)
    write_rules(tmp_path, "[labs.rocker]\nattempts = 2")
    assert started_later.reload() == ""
    assert started_later.rules("s001", "rocker").attempts == 2


def test_a_broken_private_lab_leaves_the_others(tmp_path):
    make_course(tmp_path, rules="[labs.rocker]\n[labs.levers]\ntolerances.sum = 2", private=True)
    add_private_lab(tmp_path, "sound")
    (tmp_path / "exercises/levers/exercise.toml").write_text("title = ")
    course = Course.open(tmp_path)
    assert list(course.settings.assignments) == ["rocker", "sound"]
    assert "levers" in course.warnings[0]


def test_answers_become_marks(tmp_path):
    course = make_course(tmp_path)
    course.worksheet("S001", "rocker").submit("length", right_answers(course, "s001")["length"])
    marks = Course.open(tmp_path).class_grades()
    assert [(student.id, labs["rocker"].score) for student, labs in marks] == [
        ("s001", 1),
        ("s002", 0),
        ("s003", 0),
    ]
    assert not marks[0][1]["rocker"].stale


def test_logins_lapse_with_the_enrolment(tmp_path):
    course = make_course(tmp_path)
    course.records.set_password_hash("s001", "hash")
    for _ in range(2):
        course.records.add_public_key("s001", "ssh-ed25519 AAAA")
    assert (course.records.password_hash("s001"), course.records.public_keys("s001")) == (
        "hash",
        ["ssh-ed25519 AAAA"],
    )
    assert (course.records.password_hash("s002"), course.records.public_keys("s002")) == (None, [])
    course.enrolment.remove([course.student("s001")])
    assert (course.records.password_hash("s001"), course.records.public_keys("s001")) == (None, [])

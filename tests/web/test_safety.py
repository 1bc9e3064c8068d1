"""Who gets in, what a browser is never sent, and the limits."""

import ipaddress
import re
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from support.commands import vlab
from support.courses import make_course, right_answers
from support.experiments import CATALOG
from support.labs import key, variant
from support.ssh import add_quick_lab, eventually, give_passwords, is_gone
from support.web import Visitor, logged_in, serving_web

from vlab.errors import InputError
from vlab.labs.session.progress import Progress
from vlab.labs.variants.variant import Variant
from vlab.server.access.passwords import hash_password
from vlab.server.http.listening import WebAddress
from vlab.web import studying
from vlab.web.exchange import Request
from vlab.web.visit import AtHome, Visit

EVIL = "<script>alert(1)</script><img src=x>"


def is_login(page):
    return page.response.url.path == "/login"


def all_that_is_sent(chosen):
    """The pages, frames and tables of a lab in which nothing has been done."""
    desk = Progress(CATALOG, None)
    desk.worksheet(chosen)
    views = [{"view": view.id} for view in desk.open(chosen.exercise.id).bench.views if not view.slow]
    asked = [((), {"q": name}) for name in chosen.exercise.questions]
    asked += [((part,), {}) for part in ("statement", "solution", "report", "sheet", "film")]
    asked += [((part,), view) for part in ("bench", "data") for view in views]
    requests = (Request(("labs", chosen.exercise.id, *path), fields) for path, fields in asked)
    return [studying.respond(Visit(AtHome(desk), request)).body.decode() for request in requests]


@pytest.mark.parametrize("lab", ["rocker", "assur", "gears", "friction"])
def test_no_key_is_sent_before_it_is_earned(lab):
    chosen = variant(lab, 1)
    sent = re.sub(r"<(path|svg|circle|text)[^>]*>|\[[-\d.,]*\]", "", " ".join(all_that_is_sent(chosen)))
    spelled = [f"{abs(float(text)):.5g}" for text in _key_numbers(chosen)]
    assert [text for text in spelled if len(text) > 5 and text in sent] == []


def _key_numbers(chosen):
    return [key(chosen, name) for name, one in chosen.exercise.questions.items() if one.is_measured]


@pytest.mark.parametrize("lab", ["rocker-experiment", "friction-experiment", "balancing-experiment"])
def test_nothing_that_is_sent_depends_on_a_hidden_given(lab):
    one, other = variant(lab, 1), variant(lab, 2)
    hidden = {name: other.numbers[name] for name, given in one.exercise.spec.givens.items() if given.hidden}
    twin = Variant(one.exercise, {**one.numbers, **hidden}, 1)
    assert twin.numbers != one.numbers
    assert all_that_is_sent(one) == all_that_is_sent(twin)


def test_a_figure_that_a_ruler_could_read_is_of_other_numbers(server, name, student):
    def crank_over_base():
        film = student.client.get("/labs/rocker/film").json()
        pins = [
            complex(*row[3:])
            for row in film["frames"][0]["panes"][1][1]
            if "<circle" in film["parts"][row[0]]
        ]
        gaps = [abs(a - b) for a in pins for b in pins if a != b]
        upright = next(abs(a - b) for a in pins for b in pins if a != b and abs((a - b).real) < 0.2)
        return min(abs(gap / upright / (givens.crank / givens.base) - 1) for gap in gaps)

    givens = server.course.variant(name, "rocker").givens
    while_open = crank_over_base()
    student.answer("/labs/rocker", "", act="give-up-all")
    assert crank_over_base() < 0.003 < while_open


def test_nothing_is_shown_without_a_login_and_a_wrong_password_gives_none(server, name):
    stranger = Visitor(server.url)
    assert all(is_login(stranger.get(path)) for path in ("/", "/labs/rocker/film", "/class/gradebook.csv"))
    told = [stranger.log_in(who, "wrong") for who in (name, "nobody", "instructor")]
    assert ({page.status for page in told}, len({page.text for page in told})) == ({403}, 1)
    assert f"wrong password for {name}" in server.log


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/labs/levers", "/labs/levers"), ("//elsewhere.example", "/")]
)
def test_a_login_leads_back_to_the_page_but_never_to_another_site(server, name, wanted, reached):
    visitor = Visitor(server.url, follow_redirects=False)
    form = visitor.get("/login", params={"next": wanted})
    reply = visitor.send(form, "password", id=name.upper(), password="made-up-word").response
    assert reply.headers["location"] == reached
    assert all(word in reply.headers["set-cookie"] for word in ("HttpOnly", "SameSite=Lax"))


def test_a_cookie_cannot_be_turned_into_anothers(server, student):
    ((cookie, value),) = student.client.cookies.items()
    ((_, others),) = logged_in(server, server.newcomer()).client.cookies.items()
    forged = f"{others.partition('.')[0]}.{value.partition('.')[2]}"
    assert is_login(Visitor(server.url, headers={"cookie": f"{cookie}={forged}"}).get("/"))


@pytest.mark.parametrize("ending", ["reset", "removed", "logged out"])
def test_a_login_ends(server, name, student, ending):
    copy = Visitor(server.url, cookies=dict(student.client.cookies))
    page = copy.get("/labs/levers")
    if ending == "reset":
        server.course.records.set_password_hash(name, hash_password("another"))
    elif ending == "removed":
        server.course.records.withdraw(name)
    else:
        student.client.post("/logout", data=page.forms[0][1])
    assert is_login(copy.send(page, "answer", answer="1"))
    assert not server.course.records.log.of_student(name)


def test_a_form_from_elsewhere_does_nothing(server, name, student, home):
    others = logged_in(server, server.newcomer()).get("/labs/levers").form("answer")[1]["token"]
    page = student.get("/labs/levers")
    assert {student.send(page, "answer", answer="1", token=token).status for token in ("", others, "é")} == {
        403
    }
    student.client.headers["sec-fetch-site"] = "cross-site"
    assert student.send(page, "answer", answer="1").status == 403
    assert student.get("/labs/levers?q=sum&answer=1&act=hint").status == 200
    assert not server.course.records.log.of_student(name)
    assert Visitor(home).answer("/labs/dwell", "1", token="").status == 403


def test_only_the_servers_own_names_are_answered(server, home):
    for url in (server.url, home):
        for host, status in (("elsewhere.example", 400), ("localhost.example:1", 400), ("localhost:1", 200)):
            assert Visitor(url, headers={"host": host}).get("/static/site.css").status == status


def test_pages_have_a_strict_policy_and_are_not_cached(student):
    headers = student.get("/labs/rocker").response.headers
    assert "default-src 'none'" in headers["content-security-policy"]
    assert ("unsafe" in headers["content-security-policy"], headers["cache-control"]) == (False, "no-store")


def test_a_students_text_stays_text_and_only_the_instructor_sees_the_class(server, name, student):
    student.answer("/labs/levers", EVIL)
    student.answer("/labs/levers", right_answers(server.course, name, "levers")["sum"])
    password = vlab("course", "instructor", server.course.folder).stdout.split("Password: ")[1].split()[0]
    teacher = Visitor(server.url)
    assert teacher.log_in("instructor", password).response.url.path == "/class"
    log = teacher.get(f"/class/students/{name}")
    for page in (log, student.get("/marks"), student.get("/labs/levers/report")):
        assert ("alert(1)" in page.text, "img" in page.tags) == (True, False)
    assert re.search(rf"^{name},.*,1,0,", teacher.get("/class/gradebook.csv").html, re.MULTILINE)
    assert "First try" in teacher.get("/class/labs/levers").text
    assert {student.get(path).status for path in ("/class", f"/class/students/{name}")} == {404}


def test_a_broken_lab_tells_only_the_log_why(server, student):
    page = student.get("/labs/broken")
    assert (page.status >= 400, "4242" in page.html, "4242" in server.log) == (True, False, True)


def test_requests_past_the_limits_are_refused(server, name, student):
    assert student.answer("/labs/levers", "1" * 100_000).status == 413
    assert student.upload(b"x" * 2_100_000).status == 413
    endless = student.client.post(
        "/labs/levers",
        content=iter([b"a=" + b"1" * 70_000]),
        headers={"content-type": "application/x-www-form-urlencoded"},
    )
    assert endless.status_code == 413
    assert any(student.get("/nowhere").status == 429 for _ in range(2000))
    assert logged_in(server, server.newcomer()).get("/").status == 200


def test_a_slow_lab_delays_no_other(server, student):
    hold, waiting = server.course.folder / "hold", [logged_in(server, server.newcomer()) for _ in range(14)]
    hold.touch()
    with ThreadPoolExecutor(len(waiting)) as threads:
        try:
            pages = [threads.submit(one.get, "/labs/slow") for one in waiting]
            eventually(lambda: len(server.workers()) >= 4)
            assert "Wrong" in student.answer("/labs/levers", "1").text
            assert not any(page.done() for page in pages)
        finally:
            hold.unlink()
    assert {page.result().status for page in pages} == {200}


def small_course(folder):
    add_quick_lab(folder)
    give_passwords(course := make_course(folder, 1, "[labs.levers]"))
    return course


def test_a_killed_server_has_the_answer_and_its_successor_knows_the_login(tmp_path):
    course = small_course(tmp_path / "course")
    with serving_web(course) as server:
        student = logged_in(server, "s001")
        student.answer("/labs/levers", right_answers(course, "s001", "levers")["sum"])
        processes = server.processes()
        server.process.kill()
        eventually(lambda: all(map(is_gone, processes)))
    with serving_web(course) as server:
        assert "1/3" in Visitor(server.url, cookies=dict(student.client.cookies)).get("/labs/levers").text


@pytest.mark.parametrize(
    ("host", "url"),
    [("0.0.0.0", ""), ("0.0.0.0", "http://localhost"), ("127.0.0.1", "http://lab.example.edu")],
)
def test_passwords_may_not_cross_plain_http(host, url):
    with pytest.raises(InputError, match="https"):
        WebAddress(host, 0, url)


def test_behind_a_proxy_plain_http_stays_on_this_computer():
    where = WebAddress("0.0.0.0", 0, "https://lab.example.edu")
    assert (where.listens_on, "lab.example.edu" in where.names) == ("127.0.0.1", True)


def test_with_a_certificate_it_speaks_https_and_its_cookie_is_secure(tmp_path):
    secret, subject, now = (
        ec.generate_private_key(ec.SECP256R1()),
        x509.Name.from_rfc4514_string("CN=test"),
        datetime.now(UTC),
    )
    names = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    made = x509.CertificateBuilder(subject, subject, secret.public_key(), 1, now, now + timedelta(1))
    pem, path = serialization.Encoding.PEM, tmp_path / "both.pem"
    path.write_bytes(
        made.add_extension(names, False).sign(secret, hashes.SHA256()).public_bytes(pem)
        + secret.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    with serving_web(small_course(tmp_path / "course"), "--certificate", path) as server:
        student = Visitor(server.url, verify=ssl.create_default_context(cafile=path))
        assert student.log_in("s001").response.url.scheme == "https"
        assert [(one.secure, one.name[:7]) for one in student.client.cookies.jar] == [(True, "__Host-")]
        student.client.close()


def test_a_port_in_use_is_told():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "in use" in vlab("web", "--port", taken.getsockname()[1]).stderr

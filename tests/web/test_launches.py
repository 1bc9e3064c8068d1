"""LTI launches and deep links, from a strict made-up platform."""

import time
import zipfile
from urllib.parse import parse_qsl, urlsplit

import pytest
from support.commands import vlab
from support.courses import make_course
from support.platform import INSTRUCTOR, ISSUER, LEARNER, LINKING, LTI, ROLE, Platform, private_key
from support.web import Page, Visitor, serving_web

from vlab.course.lti.tool import Tool


def stored(course):
    return course.students(), course.records.lti.waiting(), course.records.version()


def whose(page):
    return page.text.split("Made-up course · ")[1].split(" Labs")[0]


def test_a_learner_lands_in_the_lab_on_their_own_numbers_matched_by_address_once(server, name, lms):
    _, page = lms.launch("u1", lab="rocker", email=f"{name.upper()}@Example.edu")
    crank = server.course.variant(name, "rocker").numbers["crank"]
    assert (page.response.url.path, f"= {crank:g} mm" in page.text) == ("/labs/rocker", True)
    assert (
        whose(page)
        == whose(lms.launch("u1", email="changed@example.edu")[1])
        == server.course.student(name).name
    )
    assert whose(lms.launch("u2", email=f"{name}@example.edu", name="Made-up Other")[1]) == "Made-up Other"


def test_a_learner_with_no_name_is_added_once_and_is_another_on_another_platform(server, lms):
    with Platform(server) as other:
        ids = [whose(one.launch("same")[1]) for one in (lms, lms, other)]
    assert ids[0] == ids[1] != ids[2]
    assert all(map(server.course.enrolment.find, ids))


def test_a_removed_student_is_refused_and_a_removed_platforms_login_ends(server, name, lms):
    visitor, _ = lms.launch("u1", email=f"{name}@example.edu")
    vlab("course", "lti", server.course.folder, "--remove", "--client-id", lms.client_id)
    assert visitor.get("/").response.url.path == "/login"
    lms.register()
    server.course.records.withdraw(name)
    assert "no longer on" in lms.launch("u1")[1].text


BAD = {
    "expired": lambda _: {"exp": time.time() - 70},
    "future": lambda _: {"iat": time.time() + 70},
    "another issuer": lambda _: {"iss": "https://other.example"},
    "another tool": lambda lms: {"aud": [lms.client_id, "other"], "azp": "other"},
    "for another tool": lambda _: {"aud": "other"},
    "another login": lambda _: {"nonce": "0"},
    "is not registered": lambda _: {f"{LTI}deployment_id": "2"},
    "not a whole": lambda _: {"exp": None},
    "no such kind": lambda _: {f"{LTI}version": "1.1"},
    "signature is not": lambda _: {"signed_with": (private_key("forger"), "RS256")},
    "Its signature": lambda _: {"signed_with": (None, "none")},
    "not that of the LMS": lambda _: {"signed_with": ("s" * 32, "HS256")},
    "neither": lambda _: {"role": f"{ROLE}institution/person#Instructor"},
    "does not offer": lambda _: {"lab": "dwell"},
    "Only an instructor": lambda lms: picking(lms) | {"role": LEARNER},
}


def picking(lms, **settings):
    asked = {
        "deep_link_return_url": f"{lms.url}/back",
        "accept_multiple": True,
        "data": "as it came",
        **settings,
    }
    return {
        "role": INSTRUCTOR,
        f"{LTI}message_type": "LtiDeepLinkingRequest",
        f"{LINKING}deep_linking_settings": asked,
    }


def test_each_bad_launch_is_refused_with_its_cause_and_stores_nothing(server, lms):
    before = stored(server.course)
    for cause, claims in BAD.items():
        visitor, page = lms.launch("u1", **claims(lms))
        assert (page.status, cause in page.text) == (400, True), cause
        assert visitor.get("/").response.url.path == "/login"
    assert stored(server.course) == before


def test_a_minute_of_leeway_and_a_list_of_audiences_are_allowed(lms):
    now = time.time()
    for claims in ({"exp": now - 45}, {"iat": now + 45}, {"aud": [lms.client_id, "x"], "azp": lms.client_id}):
        assert lms.launch("u1", **claims)[1].status == 200


def test_a_launch_works_once_and_only_in_its_own_browser_but_two_tabs_work(lms):
    visitor = Visitor(lms.tool)
    first, second = (lms.begin(visitor, "u1") for _ in range(2))
    copy, other = Visitor(lms.tool, cookies=dict(visitor.client.cookies)), lms.post(Visitor(lms.tool), first)
    assert (other.status, "new window" in other.text) == (400, True)
    assert [lms.post(visitor, form).status for form in (second, first, first)] == [200, 200, 400]
    assert "used already" in lms.post(copy, first).text


def test_only_the_named_courses_of_the_lms_are_let_in(lms):
    lms.register("--context", "c2")
    assert "another course" in lms.launch("t1", role=INSTRUCTOR)[1].text


def test_new_keys_replace_the_old_but_are_fetched_at_most_once_in_ten_seconds(lms):
    assert lms.launch("u1")[1].status == 200
    lms.key_id = "second"
    assert lms.launch("u1")[1].status == 200
    lms.key_id = "first"
    assert ([lms.launch("u1")[1].status for _ in range(3)], lms.key_fetches) == ([400] * 3, 2)


def test_an_instructor_lands_on_the_class_and_picks_labs(server, lms):
    count = len(server.course.students())
    assert lms.launch("t1", role=INSTRUCTOR)[1].response.url.path == "/class"
    visitor, page = lms.launch("t1", **picking(lms))
    asked = {"asked": page.form("asked")[1]["asked"], "lab.rocker": "rocker"}
    visitor.send(Page(visitor.client.post("/lti/picked", data=asked)), "JWT")
    (claims,) = lms.picked
    (item,) = claims[f"{LINKING}content_items"]
    assert (claims[f"{LINKING}data"], claims[f"{LTI}deployment_id"]) == ("as it came", "1")
    assert (item["type"], item["custom"], item["lineItem"]["scoreMaximum"]) == (
        "ltiResourceLink",
        {"lab": "rocker"},
        8,
    )
    assert visitor.client.post("/lti/picked", data=asked | {"asked": asked["asked"] + "0"}).status_code == 400
    assert len(server.course.students()) == count


def test_behind_https_its_cookie_works_in_a_frame_and_its_address_is_the_public_one(tmp_path):
    course, public = make_course(tmp_path / "course", 1), "https://lab.example.edu"
    with serving_web(course, "--url", public) as server:
        server.url = server.process.stdout.readline().decode().split()[-1]
        with Platform(server) as lms:
            asked = dict(parse_qsl(urlsplit(lms.login_url("u1")).query))
            reply = Visitor(server.url, follow_redirects=False).client.post("/lti/login", data=asked)
    assert (
        dict(parse_qsl(urlsplit(reply.headers["location"]).query))["redirect_uri"] == f"{public}/lti/launch"
    )
    assert "SameSite=None; Secure; Partitioned" in reply.headers["set-cookie"]
    assert f"{public}/lti/keys" in vlab("course", "lti", course.folder).stdout


def test_the_tools_key_is_private_lasting_and_in_the_backup(tmp_path):
    course = make_course(tmp_path / "course", 1)
    assert Tool(course).public_keys() == Tool(course).public_keys()
    vlab("course", "backup", course.folder, "--out", tmp_path / "b.zip")
    assert (course.folder / "lti_key").stat().st_mode & 0o077 == 0
    assert "lti_key" in zipfile.ZipFile(tmp_path / "b.zip").namelist()


@pytest.mark.parametrize(
    ("words", "cause"),
    [("", "--keys-url"), ("--keys-url http://lms.example/keys", "https://"), ("--remove", "just one")],
)
def test_a_bad_registration_is_told(tmp_path, words, cause):
    given = (
        f"--issuer {ISSUER} --client-id a --deployment 1 --auth-url {ISSUER}/a --token-url {ISSUER}/t {words}"
    )
    assert cause in vlab("course", "lti", make_course(tmp_path / "course", 1).folder, *given.split()).stderr

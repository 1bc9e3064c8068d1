"""A real browser: whole tasks by keyboard, the moving figure, and axe-core on each kind of page."""

import shutil
from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright
from support.commands import vlab
from support.courses import right_answers
from support.experiments import right_text
from support.platform import INSTRUCTOR, LINKING, LTI, posting
from support.ssh import PASSWORD, PATIENCE, eventually
from support.web import Visitor

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
EXPERIMENT = "slider-crank-experiment"
PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 800}

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
expect.set_options(timeout=1000 * PATIENCE)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])


@pytest.fixture
def sit(browser, server):
    """Logs in, in a new window. A script's error or a breach of the content policy fails the test."""
    faults, windows = [], []

    def sit(name, path, password=PASSWORD, **options):
        windows.append(browser.new_context(base_url=server.url, **{"reduced_motion": "reduce"} | options))
        page = windows[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
        page.on("request", lambda sent: sent.url.startswith(server.url) or faults.append(sent.url))
        page.goto(path)
        page.fill("#id", name)
        page.fill("#password", password)
        page.keyboard.press("Enter")
        page.wait_for_url(f"{server.url}{path}")
        return page

    yield sit
    for window in windows:
        window.close()
    assert faults == []


def type_answer(page, text, told):
    page.keyboard.type(text)
    page.keyboard.press("Enter")
    expect(page.locator("#announcer")).to_contain_text(told)


def act(page, selector):
    page.locator(selector).first.click()
    expect(page.locator("main[aria-busy]")).to_have_count(0)


def check_access(page):
    found = Axe().run(page).response["violations"]
    assert [(one["id"], one["nodes"][0]["html"][:150]) for one in found] == [], page.url
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


def test_a_whole_lab_by_keyboard_with_each_verdict_announced(server, name, sit):
    page = sit(name, "/labs/rocker", viewport=PHONE)
    page.focus("#answer")
    page.keyboard.type("1,5 см")
    expect(page.locator("#reading")).to_contain_text("15 mm")
    type_answer(page, "", "Wrong")
    for number, text in enumerate(right_answers(server.course, name).values(), 1):
        type_answer(page, text, f"Question {number}: correct")
    expect(page.locator("#question")).to_contain_text("Well done")
    assert server.course.grades(name)["rocker"].score == 8


def test_it_works_with_scripts_off(server, name, sit):
    page = sit(name, "/labs/levers", java_script_enabled=False)
    page.fill("#answer", right_answers(server.course, name, "levers")["sum"])
    page.keyboard.press("Enter")
    expect(page.locator(".verdict")).to_contain_text("correct")


def test_an_answer_that_cannot_be_sent_stays_and_a_draft_survives_a_reload(server, name, sit):
    page = sit(name, "/labs/levers")
    page.fill("#answer", "12")
    page.reload()
    page.context.set_offline(True)
    page.press("#answer", "Enter")
    expect(page.locator("#notice")).to_contain_text("did not answer")
    page.context.set_offline(False)
    expect(page.locator("#answer")).to_have_value("12")
    page.dblclick(".primary")
    expect(page.locator(".verdict")).to_contain_text("Wrong")
    assert server.course.standing(name, "levers").questions["sum"].attempts_left == 1


def test_what_is_typed_ahead_of_a_verdict_waits_in_the_next_field(server, name, sit):
    page = sit(name, "/labs/levers")
    page.fill("#answer", right_answers(server.course, name, "levers")["sum"])
    page.evaluate("answering.requestSubmit(); answer.value += '456'")
    expect(page.locator("#announcer")).to_contain_text("Question 1: correct")
    expect(page.locator("#answer")).to_have_value("456")


def test_a_design_with_sliders(server, name, sit):
    own = server.course.variant(name, "balancing")
    page = sit(name, "/labs/balancing")
    page.goto("/labs/balancing?q=turning_mass")
    page.focus("#answer")
    type_answer(page, right_text(own, "turning_mass"), "Question 6: correct")
    type_answer(page, right_text(own, "peak_force"), "Question 7: correct")
    page.click(".tabs >> text=Bench")
    before = page.locator("#shown .readout").inner_text()
    page.fill("[id='slide.offset']", "180")
    page.fill("[id='slide.mass']", f"{round(own.answer('counterweight')['mass'] * 50) / 50:g}")
    expect(page.locator("#shown .readout")).not_to_have_text(before)
    check_access(page)
    page.click("text=Hand in")
    expect(page.locator("#announcer")).to_contain_text("Question 8: correct")


def test_an_experiment_from_its_prediction_to_its_report(server, name, sit):
    own, page = server.course.variant(name, EXPERIMENT), sit(name, f"/labs/{EXPERIMENT}")
    spec = own.exercise.spec
    check_access(page)
    page.locator("[name=answer]").first.check()
    act(page, ".primary")
    for number, step in enumerate(spec.procedure, 1):
        page.goto(f"/labs/{EXPERIMENT}/bench?step={number}")
        for _ in step.visits(spec.controls):
            act(page, "#next")
            act(page, "#measure")
        expect(page.locator("main")).to_contain_text("Done.")
    expect(page.locator("#plot")).to_contain_text("Fit:")
    check_access(page)
    page.click("text=To the questions")
    expect(page.locator("#answer")).to_be_focused()
    for question in (one for one, asked in spec.questions.items() if asked.is_judged):
        type_answer(page, right_text(own, question), f"{list(spec.questions).index(question) + 1}: correct")
    page.fill("#answer", "Inertia grows\nwith the square.")
    act(page, ".primary")
    page.click("text=Report")
    expect(page.locator("main")).to_contain_text("Inertia grows with the square.")
    assert server.course.grades(name)[EXPERIMENT].score == own.exercise.max_score


def test_the_figure_moves_between_the_servers_frames_unless_motion_is_reduced(server, name, sit):
    page = sit(name, "/labs/rocker", reduced_motion="no-preference")
    expect(page.locator(".moving")).to_be_visible()
    places = """async () => {
        const seen = new Set();
        for (let frame = 0; frame < 20; frame++) {
            await new Promise(requestAnimationFrame);
            seen.add(document.querySelector(".moving").innerHTML);
        }
        return seen.size;
    }"""
    assert eventually(lambda: page.evaluate(places) == 20)
    page.click("text=Task's pose")
    expect(page.locator(".moving")).to_have_count(0)
    still = sit(name, "/labs/rocker")
    expect(still.locator(".play")).to_have_text("Play")
    assert "Pinned to the ground" in still.locator(".canvas > svg").get_attribute("aria-label")


@pytest.mark.parametrize(("viewport", "scheme"), [(PHONE, "dark"), (DESKTOP, "light")])
def test_each_kind_of_page_passes_axe(server, name, sit, viewport, scheme):
    page = sit(name, "/labs/rocker", viewport=viewport, color_scheme=scheme)
    page.focus("#answer")
    type_answer(page, "-" + right_answers(server.course, name)["length"], "Wrong")
    act(page, "[value=hint]")
    check_access(page)
    page.click("summary")
    act(page, "[value=give-up-all]")
    check_access(page)
    in_the_lab = (f"/labs/rocker{part}" for part in ("", "/statement", "/bench?view=polygons", "/report"))
    others = (
        "/",
        "/marks",
        "/review",
        "/sheets",
        "/gallery",
        "/gallery/watt?view=table",
        "/nowhere",
        "/login",
    )
    for path in (*in_the_lab, *others):
        page.goto(path)
        check_access(page)
    password = vlab("course", "instructor", server.course.folder).stdout.split("Password: ")[1].split()[0]
    page = sit("instructor", "/class", password, viewport=viewport, color_scheme=scheme)
    for path in ("/class", f"/class/students/{name}", "/class/labs", "/class/labs/rocker"):
        page.goto(path)
        check_access(page)


def test_a_lab_and_a_deep_link_work_in_another_sites_frame(browser, server, name, lms):
    def framed(url):
        page.goto(f"{lms.url}/frame?{urlencode({'src': url})}")
        return page.frame_locator("iframe")

    with browser.new_context(reduced_motion="reduce") as window:
        page = window.new_page()
        frame = framed(lms.login_url("u1", email=f"{name}@example.edu"))
        frame.locator("#answer").fill(right_answers(server.course, name, "levers")["sum"])
        frame.locator("#answer").press("Enter")
        expect(frame.locator(".verdict")).to_contain_text("correct")
        eventually(lambda: lms.score("u1") == 1)

        asked = {"deep_link_return_url": f"{lms.url}/back", "accept_multiple": False}
        kind = {f"{LTI}message_type": "LtiDeepLinkingRequest", f"{LINKING}deep_linking_settings": asked}
        frame = framed(lms.login_url("t1", role=INSTRUCTOR, **kind))
        frame.locator("[value=rocker]").check()
        frame.locator(".primary").click()
        expect(frame.locator("body")).to_have_text("Added.")
        page.goto(lms.login_url("t1", role=INSTRUCTOR, **kind))
        expect(page.locator("h1")).to_have_text("Pick a lab")
        check_access(page)


def test_a_frame_without_cookies_offers_a_new_window(browser, lms):
    with browser.new_context(reduced_motion="reduce") as window:
        page = window.new_page()
        form = lms.begin(Visitor(lms.tool), "u1")  # its cookie never reaches this browser
        page.goto(f"{lms.url}/frame?src=about:blank")
        page.frames[1].set_content(posting(f"{lms.tool}/lti/launch", form), wait_until="commit")
        with window.expect_page() as opened:
            page.frame_locator("iframe").locator("text=Open it in a new window").click()
        expect(opened.value.locator("h1")).to_have_text("Levers")

import pytest
from support.courses import make_course
from support.platform import Platform
from support.ssh import add_quick_lab, give_passwords
from support.web import at_home, logged_in, serving_web

RULES = """
[labs.rocker]
solutions = "always"
[labs.balancing]
[labs.slider-crank-experiment]
[labs.levers]
attempts = 2
hint_cost = "25%"
solutions = "never"
practice = "always"
[labs.cam]
opens = "2099-01-01 12:00"
[labs.broken]
[labs.slow]
"""
FAULTY_LABS = {
    "broken": "def key(v):\n    raise ValueError('the key is 4242')\n",
    "slow": """
import os, time
def key(v):
    while os.path.exists(v.exercise.folder.parents[1] / "hold"):
        time.sleep(0.02)
    return dict.fromkeys(["sum", "product", "ratio"], 5)
""",
}


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web") / "course"
    for name, code in FAULTY_LABS.items():
        add_quick_lab(folder, name, code)
    add_quick_lab(folder)
    course = make_course(folder, 120, RULES)
    give_passwords(course)
    with serving_web(course) as server:
        yield server


@pytest.fixture
def lms(server):
    with Platform(server) as platform:
        yield platform
    assert platform.faults == []


@pytest.fixture
def name(server):
    return server.newcomer()


@pytest.fixture
def student(server, name):
    return logged_in(server, name)


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    with at_home(tmp_path_factory.mktemp("home")) as url:
        yield url

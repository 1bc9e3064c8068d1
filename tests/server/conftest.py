import pytest
from support.courses import make_course
from support.ssh import add_quick_lab, give_passwords, serving

RULES = """
[labs.rocker]
[labs.rocker-experiment]
[labs.levers]
attempts = 1
deadline = "2099-01-01 12:00"
[labs.cam]
opens = "2099-01-01 12:00"
"""
FAULTY_LABS = {
    "broken": "import os\ndef key(v):\n    os.write(2, b'4242 ')\n    raise ValueError('the key is 4242')\n",
    "slow": (
        "import time\ndef key(v):\n    time.sleep(1.5)\n    return dict.fromkeys(['sum', 'product', "
        "'ratio'], 5)\n"
    ),
    "endless": "import time\ndef key(v):\n    time.sleep(600)\n",
}
TIGHT = {
    "connections": 2,
    "connections_each": 1,
    "sessions_a_connection": 1,
    "strangers": 4,
    "leaving_seconds": 2,
    "stall_seconds": 1,
    "piping_seconds": 1,
    "command_seconds": 4,
    "commands_a_minute": 3,
}


def start(tmp_path_factory, **limits):
    folder = tmp_path_factory.mktemp("server") / "course"
    for name, code in FAULTY_LABS.items():
        add_quick_lab(folder, name, code)
    add_quick_lab(folder)
    course = make_course(folder, 80, RULES)
    give_passwords(course)
    with serving(course, **limits) as server:
        yield server


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    yield from start(tmp_path_factory)


@pytest.fixture(scope="session")
def shared_tight_server(tmp_path_factory):
    yield from start(tmp_path_factory, **TIGHT)


@pytest.fixture
def server(shared_server):
    yield shared_server
    shared_server.empty()


@pytest.fixture
def tight(shared_tight_server):
    """A server whose limits are small enough to reach."""
    yield shared_tight_server
    shared_tight_server.empty()


@pytest.fixture
def student(server):
    return server.newcomer()

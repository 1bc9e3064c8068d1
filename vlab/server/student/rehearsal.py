"""Doing once, before any student's process is forked, what each of them would otherwise do for itself."""

import asyncio
import importlib
import pkgutil
from contextlib import suppress

from textual import events

from vlab.errors import InputError
from vlab.labs.format.catalog import Catalog
from vlab.labs.format.exercise import code_fingerprint
from vlab.labs.session.progress import Progress
from vlab.labs.variants.memo import Memo
from vlab.tui.student.app import LabApp

SHARED_PACKAGES = ("vlab.drawing", "vlab.labs", "vlab.mechanics", "vlab.tui")
SHARED_MODULES = ("jinja2", "plotext", "scipy.optimize")
REHEARSED_LAB_KEYS = ("enter", "f8", "1", "enter", "tab", "tab", "tab", "tab", "f2", "f3", "escape", "escape")


def rehearse() -> None:
    """Import everything, and go through a lab on a screen that nobody sees.

    That compiles the patterns and fills the caches of Textual, Rich and Jinja, which the processes share.
    Its records are in memory, and its threads have ended when it returns.
    """
    names = list(SHARED_MODULES)
    for package in SHARED_PACKAGES:
        found = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
        names += (module.name for module in found)
    for name in names:
        importlib.import_module(name)
    code_fingerprint()  # of the code just imported, whatever an upgrade puts on the disk later
    desk = Progress(Catalog.load(), None)
    desk.memo = Memo(None)
    for lab, exercise in desk.catalog.exercises.items():
        with suppress(InputError):  # it is told to whoever opens that lab
            _ = exercise.method, desk.open(lab).method(next(iter(exercise.questions)))
    asyncio.run(_go_through_a_lab(LabApp(desk, ascii_only=False, local=False, pace=lambda: 0)))


async def _go_through_a_lab(app: LabApp) -> None:
    async with app.run_test(size=(80, 24)) as pilot:
        for key in ("down", *REHEARSED_LAB_KEYS):
            app.post_message(events.Key(key, key if len(key) == 1 else None))
            await pilot.pause(0.02)

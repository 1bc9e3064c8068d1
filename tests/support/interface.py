"""What vlab offers to programs, as sets of names that a later release may only add to."""

import importlib
import inspect
import json
from enum import EnumMeta

from support.commands import vlab, vlab_json
from typer.main import get_command

from vlab.cli.main import app

SUBJECTS = ("cams", "differences", "dynamics", "gearing", "synthesis")
PUBLIC_MODULES = ("vlab", "vlab.authoring", "vlab.hand", *(f"vlab.authoring.{name}" for name in SUBJECTS))
NOT_CONSTRUCTED = (
    "InputError",
    "Mechanism",
    "Motion",
    "Variant",
    "Givens",
    "Group",
    "RodBalance",
    "Fit",
    "Found",
    "Run",
    "NoSuchLinkage",
)
KEYED_BY_ID = {"givens", "answers", "questions", "points", "links", "sliders", "scores", "weights", "fields"}
KEYED_BY_ID |= {"controls", "instruments", "setting", "values", "predictions"}


def python_names():
    """Each public name, and each argument that it takes, with its place."""
    for module in map(importlib.import_module, PUBLIC_MODULES):
        for name in module.__all__:
            thing, title = getattr(module, name), f"{module.__name__}.{name}"
            yield title
            if isinstance(thing, EnumMeta):
                yield from (f"{title}.{member.name}" for member in thing)
            elif (
                inspect.isfunction(inspect.unwrap(thing)) or inspect.isclass(thing)
            ) and name not in NOT_CONSTRUCTED:
                for place, argument in enumerate(inspect.signature(thing).parameters.values()):
                    by_name = argument.kind is argument.KEYWORD_ONLY
                    yield f"{title}({'*' if by_name else place} {argument.name})"


def command_words(command=None, title="vlab"):
    command = command or get_command(app)
    yield title
    for option in command.params:
        yield from (f"{title} {flag}" for flag in option.opts + option.secondary_opts if flag[0] == "-")
    for name, inner in getattr(command, "commands", {}).items():
        yield from command_words(inner, f"{title} {name}")


def json_fields(folder):
    vlab("course", "demo", folder, "--students", 6, "--labs", 2)
    sheet = folder / "sheet.txt"
    sheet.write_text("student = demo1\nexercise = rocker\nlength = 1\n")
    outputs = {
        "list": vlab_json("list"),
        "show": vlab_json("show", "four-bar"),
        "solve": vlab_json("solve", "rocker"),
        "experiment": vlab_json("show", "gears-experiment"),
        "measure": vlab_json("measure", "cam-experiment"),
        "check": vlab_json("check", "rocker", "--answer", "length=1"),
        "analyze": vlab_json("analyze", "shaper", "--assemblies"),
        "grade": vlab_json("course", "grade", folder, sheet),
        "log": vlab_json("course", "log", folder, "--student", "demo1"),
        "stats": vlab_json("course", "stats", folder),
        "export": json.loads(vlab("course", "export", folder, "--format", "json").stdout),
    }
    return {field for title, output in outputs.items() for field in _fields(output, title)}


def _fields(value, path):
    yield path
    if isinstance(value, list):
        for item in value:
            yield from _fields(item, f"{path}[]")
    elif isinstance(value, dict):
        by_id = path.rpartition(".")[2] in KEYED_BY_ID
        for name, item in value.items():
            yield from _fields(item, f"{path}.{'*' if by_id else name}")

"""A small working lab for an author to start from."""

from pathlib import Path

from vlab.errors import InputError
from vlab.files.writing import write_file
from vlab.labs.format.catalog import builtin_root, lab_folders
from vlab.labs.format.exercise import ID_PATTERN, ID_RULE
from vlab.labs.format.experiment import SUFFIX

STARTER = Path(__file__).parent / "starter"
STARTER_EXPERIMENT = STARTER.with_name("starter-experiment")


def write_lab(root: Path, name: str, *, with_method: bool = False, experiment: bool = False) -> list[Path]:
    """Write exercises/<name>/ and solutions/<name>/ under `root`, never over anything."""
    experiment = experiment or name.endswith(SUFFIX)
    if experiment and with_method:
        raise InputError("the example of an experiment has no Python; leave out --python")
    if not ID_PATTERN.fullmatch(name):
        raise InputError(f"{name!r} cannot be used: {ID_RULE}")
    if name in (folder.name for folder in lab_folders(builtin_root())):
        raise InputError(f"a built-in lab is called {name}; choose another id")
    asked, solved = root / "exercises" / name, root / "solutions" / name
    for folder in (asked, solved):
        if folder.exists():
            raise InputError(f"{folder} exists already; choose another id, or remove it first")

    paths = [
        asked / "exercise.toml",
        asked / "mechanism.toml",
        asked / "statement.md",
        solved / "solution.md",
    ]
    if with_method:
        paths.append(solved / "solve.py")
    for path in paths:
        contents = ((STARTER_EXPERIMENT if experiment else STARTER) / path.name).read_bytes()
        if with_method and path.name == "exercise.toml":
            contents += (STARTER / "mistakes.toml").read_bytes()
        path.parent.mkdir(parents=True, exist_ok=True)
        write_file(path, contents)
    return paths

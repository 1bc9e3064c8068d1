"""The labs that there are: those that ship with vlab, and those in someone's own folder."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from vlab.errors import InputError
from vlab.files.suggest import did_you_mean
from vlab.labs.format.exercise import Exercise
from vlab.messages import tr


def builtin_root() -> Path:
    """The folder with exercises/ and solutions/: inside an installed package, beside a checked-out one."""
    package = Path(__file__).parents[2]
    return package / "content" if (package / "content").is_dir() else package.parent


def lab_folders(root: Path) -> list[Path]:
    return sorted(path.parent for path in (root / "exercises").glob("*/exercise.toml"))


@dataclass(frozen=True)
class Catalog:
    """Labs in the order of the course, each before its experiment.

    One that cannot be read is in `broken`, with the reason.
    """

    exercises: Mapping[str, Exercise]
    broken: Mapping[str, str]

    @classmethod
    def load(cls, private_root: Path | None = None) -> Self:
        """Read the built-in labs and the private ones.

        A private lab wins over a built-in one with its id, so that no new release displaces it.
        """
        folders = lab_folders(builtin_root()) + (lab_folders(private_root) if private_root else [])
        exercises, broken = [], {}
        for name, folder in {folder.name: folder for folder in folders}.items():
            try:
                exercises.append(Exercise.load(folder))
            except (InputError, OSError) as error:
                broken[name] = str(error)
        orders = {exercise.id: exercise.spec.order for exercise in exercises}
        exercises.sort(key=lambda one: (orders.get(one.belongs_to, one.spec.order), one.belongs_to, one.id))
        return cls({exercise.id: exercise for exercise in exercises}, broken)

    def get(self, name: str) -> Exercise:
        name = name.strip().lower().replace("_", "-")
        if name in self.broken:
            raise InputError(self.broken[name])
        if name not in self.exercises:
            clause = did_you_mean(name, self.exercises) or tr(
                "; there are {exercises}", exercises=", ".join(self.exercises)
            )
            raise InputError(tr("there is no lab {name!r}{clause}", name=name, clause=clause))
        return self.exercises[name]


def find_exercise(name: str, private_root: Path | None = None) -> Exercise:
    """One lab by its id, without reading the others unless it is missing."""
    for root in (private_root, builtin_root()):
        for folder in lab_folders(root) if root else ():
            if folder.name == name:
                return Exercise.load(folder)
    return Catalog.load(private_root).get(name)

"""Commands for those who write labs: new and verify."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from vlab.cli.output import say
from vlab.errors import InputError

if TYPE_CHECKING:
    from vlab.labs.authoring.checks import Verification

commands = typer.Typer()

FAILED = 1


@commands.command()
def new(
    lab: Annotated[str, typer.Argument(metavar="ID", help="Small Latin letters, digits and hyphens.")],
    folder: Annotated[Path, typer.Option("--in", metavar="FOLDER", help="A course, or any folder.")] = Path(),
    python: Annotated[bool, typer.Option("--python", help="Add a hand method with a named mistake.")] = False,
    experiment: Annotated[
        bool, typer.Option("--experiment", help="An experiment, as for an id that ends in -experiment.")
    ] = False,
) -> None:
    """Write a small working lab or experiment to edit."""
    import shlex

    from vlab.labs.authoring.scaffold import write_lab

    for path in write_lab(folder, lab, with_method=python, experiment=experiment):
        say(f"Wrote {path}")
    own = shlex.quote(str(folder / "exercises" / lab))
    say(f"\nCheck it:   vlab verify {own}\nTry it:     vlab run {own} --variant 1")
    if (folder / "course.toml").is_file():
        say(
            f"\nThe lab is assigned to this course's students now, and each keeps the numbers first drawn.\n"
            f"If they can log in, add these lines to {folder / 'course.toml'} until it is ready:\n\n"
            f"[labs.{lab}]\nassigned = false"
        )


@commands.command()
def verify(
    folder: Annotated[
        Path | None,
        typer.Argument(help="A lab's folder, or one with exercises/; the built-in labs by default."),
    ] = None,
    variants: Annotated[int, typer.Option(min=1, max=100_000, metavar="N", help="How many to draw.")] = 200,
    lab: Annotated[list[str] | None, typer.Option(metavar="ID", help="Only this lab.")] = None,
) -> None:
    """Check labs' keys, mistakes and pages over many variants."""
    folders = _lab_folders(folder, lab or [])
    failed = 0
    for path in folders:
        result = _verify_folder(path, variants)
        copied = result.copying and f", {result.copying}"
        say(
            f"FAIL  {path.name}"
            if result.failures
            else f"ok    {path.name}: {result.variants} variants{copied}"
        )
        for line in result.failures + result.notes + result.on_causes:
            say(f"      - {line}")
        failed += bool(result.failures)
    say(f"{len(folders) - failed} of {len(folders)} passed.")
    if failed:
        raise typer.Exit(FAILED)


def _lab_folders(folder: Path | None, wanted: list[str]) -> list[Path]:
    from vlab.labs.format.catalog import builtin_root, lab_folders

    if folder is None or (not folder.exists() and (builtin_root() / "exercises" / folder.name).is_dir()):
        folder = builtin_root() / "exercises" / (folder.name if folder else "")
    folder = folder.resolve()
    if (folder / "exercise.toml").is_file():
        return [folder]
    found = lab_folders(folder.parent if folder.name == "exercises" else folder)
    if not found:
        raise InputError(
            f"{folder}: no lab here. A lab is exercises/ID/exercise.toml; `vlab new ID` writes one."
        )
    for name in set(wanted) - {path.name for path in found}:
        raise InputError(f"{folder} has no lab {name!r}")
    return [path for path in found if not wanted or path.name in wanted]


def _verify_folder(folder: Path, variants: int) -> "Verification":
    from vlab.labs.authoring import checks
    from vlab.labs.format.exercise import Exercise

    try:
        return checks.verify(Exercise.load(folder), variants)
    except InputError as error:
        return checks.Verification(folder.name, findings={"error": [str(error)]})

"""A lab on disk: exercises/<id>/ and its twin solutions/<id>/."""

import builtins
import hashlib
import importlib.util
import os
import re
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any, Self

import msgspec
from msgspec import structs

from vlab.errors import InputError, LabError
from vlab.files.suggest import did_you_mean
from vlab.files.text import MEGABYTE, decode, read_bytes
from vlab.files.toml import parse_toml
from vlab.labs.format.experiment import SUFFIX
from vlab.labs.format.method import Method
from vlab.labs.format.spec import Question, Spec, parse_spec
from vlab.messages import tr

ID_PATTERN = re.compile(r"[a-z][a-z0-9-]{0,39}")
ID_RULE = "a lab's id is up to 40 small Latin letters, digits and hyphens, and starts with a letter"
SOURCE_SUFFIXES = (".toml", ".md", ".py")


def read_lab_files(folder: Path) -> dict[Path, bytes]:
    """The bytes of every file of a lab and of its solution. A large file is known by its size and time."""
    files = {}
    for place in (folder, folder.parent.parent / "solutions" / folder.name):
        for path in sorted(place.glob("[!.]*")):
            with suppress(OSError):  # an editor may be replacing it; one that is needed is then missed
                if path.is_file():
                    found = path.stat()
                    is_read = found.st_size <= MEGABYTE or path.suffix in SOURCE_SUFFIXES
                    files[path] = (
                        read_bytes(path, MEGABYTE)
                        if is_read
                        else f"{found.st_size} {found.st_mtime_ns}".encode()
                    )
    return files


@cache
def code_fingerprint() -> bytes:
    """A hash of the parts of vlab that keys and marks follow from."""
    package = Path(__file__).parents[2]
    sources = (
        path for part in ("labs", "mechanics", "quantities") for path in (package / part).rglob("*.py")
    )
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(sources))).digest()


@dataclass(frozen=True, eq=False)
class Exercise:
    """A lab as it was when loaded. Its files are read once; its Python runs when it is first needed."""

    id: str
    folder: Path
    spec: Spec
    files: Mapping[Path, bytes]

    @classmethod
    def load(cls, folder: Path) -> "Exercise":
        folder = folder.absolute()
        if not ID_PATTERN.fullmatch(folder.name):
            raise InputError(f"{folder}: the folder's name is the id, and {ID_RULE}")
        files = read_lab_files(folder)
        for name in ("statement.md", "exercise.toml"):
            if folder / name not in files:
                raise InputError(f"{folder}: {name} is missing")
        return _made(folder, tuple(files.items()))

    def text(self, path: Path) -> str | None:
        """One of the lab's text files, or None if it has none at that path."""
        return decode(self.files[path], str(path)) if path in self.files else None

    @property
    def title(self) -> str:
        return self.spec.title

    @property
    def belongs_to(self) -> str:
        """The id of the lab whose experiment this is, or else its own."""
        return self.id.removesuffix(SUFFIX) if self.spec.is_experiment else self.id

    @property
    def questions(self) -> Mapping[str, Question]:
        return self.spec.questions

    @property
    def max_score(self) -> float:
        return sum(question.points for question in self.questions.values())

    @property
    def solution_folder(self) -> Path:
        return self.folder.parent.parent / "solutions" / self.id

    def question(self, name: str) -> Question:
        if name not in self.questions:
            clause = did_you_mean(name, self.questions) or tr(
                "; it has {questions}", questions=", ".join(self.questions)
            )
            raise InputError(
                tr("{id} has no question {name!r}{clause}", id=self.id, name=name, clause=clause)
            )
        return self.questions[name]

    def with_tolerances(self, tolerances: Mapping[str, float]) -> Self:
        """The same lab marked otherwise: per cent of the key, or degrees for a direction."""
        changed = dict(self.questions)
        for name, tolerance in tolerances.items():
            question = self.question(name)
            if not question.is_measured:
                raise InputError(f"{self.id}: {name} is a {question.kind} question, which has no tolerance")
            if question.kind == "direction":
                changed[name] = structs.replace(question, within=tolerance)
            else:
                changed[name] = structs.replace(question, tolerance=tolerance, within=None)
        return replace(self, spec=structs.replace(self.spec, questions=changed)) if tolerances else self

    @cached_property
    def code(self) -> ModuleType | None:
        return self._run_module(self.folder / "lab.py")

    def hook(self, name: str) -> Any:
        """What lab.py defines by that name, or None. The bench may have a bench.py of its own."""
        found = getattr(self.code, name, None)
        if found is None and name == "bench":
            return getattr(self._run_module(self.folder / "bench.py"), name, None)
        return found

    @cached_property
    def method(self) -> Method | None:
        module = self._run_module(self.solution_folder / "solve.py")
        formulas = {name: one.estimate for name, one in self.questions.items() if one.estimate}
        if module is None:
            return Method.of({}, formulas, self.folder / "exercise.toml") if formulas else None
        return Method.of(vars(module), formulas, module.__file__)

    @cached_property
    def mechanism_template(self) -> Mapping[str, object] | None:
        path = self.folder / "mechanism.toml"
        text = self.text(path)
        return None if text is None else parse_toml(text, str(path))

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the bytes that were loaded, but for the prose, and of the code that works on them."""
        digest = hashlib.sha256(code_fingerprint())
        for path, data in self.files.items():
            if path.suffix != ".md":
                digest.update(hashlib.sha256(os.fsencode(path.name) + b"/" + data).digest())
        return digest.hexdigest()

    @cached_property
    def marking_fingerprint(self) -> str:
        """The same with a course's tolerances: it changes whenever an answer might get another verdict."""
        return hashlib.sha256(msgspec.json.encode((self.fingerprint, self.questions))).hexdigest()

    @contextmanager
    def blaming(self) -> Iterator[None]:
        """Turn a crash in the lab's own code into an error that points at the line."""
        try:
            yield
        except InputError:
            raise
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [f for f in frames if Path(f.filename).parent in (self.folder, self.solution_folder)]
            place = f"{own[-1].filename}, line {own[-1].lineno}" if own else self.folder
            raise LabError(f"{place}: {type(error).__name__}: {error}") from error

    @cached_property
    def _modules(self) -> dict[Path, ModuleType]:
        return {}

    def _run_module(self, path: Path) -> ModuleType | None:
        if path in self.files and path not in self._modules:
            name = f"_vlab_{path.stem}_{hashlib.sha256(bytes(path)).hexdigest()[:12]}"
            module = sys.modules[name] = ModuleType(name)  # dataclasses look their module up
            module.__file__ = str(path)
            if path.parent == self.folder:
                vars(module)["__builtins__"] = vars(builtins) | {"__import__": self._import}
            with self.blaming():
                exec(compile(importlib.util.decode_source(self.files[path]), path, "exec"), vars(module))
            self._modules[path] = module
        return self._modules.get(path)

    def _import(self, name: str, *arguments: Any, **options: Any) -> ModuleType:
        """Import as usual, but take the lab's own modules from the bytes that were loaded."""
        own = None if name in sys.stdlib_module_names else self._run_module(self.folder / f"{name}.py")
        return own or __import__(name, *arguments, **options)


@lru_cache(maxsize=64)
def _made(folder: Path, contents: tuple[tuple[Path, bytes], ...]) -> Exercise:
    """The same bytes give the same lab, so a server's processes share one that was loaded before the fork."""
    files, path = dict(contents), folder / "exercise.toml"
    return Exercise(folder.name, folder, parse_spec(decode(files[path], str(path)), path), files)

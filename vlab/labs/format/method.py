"""A hand method: the public functions of solve.py, each a step whose arguments name what it needs."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from vlab.errors import InputError
from vlab.labs.format.givens import NAME
from vlab.quantities.formatting import round_significant
from vlab.quantities.reading import to_number

Function = Callable[..., object]


@dataclass(frozen=True)
class Step:
    function: Function
    needs: tuple[str, ...]

    @classmethod
    def of(cls, function: Function) -> Self:
        return cls(function, tuple(inspect.signature(function).parameters))

    @classmethod
    def of_formula(cls, formula: str) -> Self:
        """A step that needs the $names in a formula."""
        needs = tuple(dict.fromkeys(NAME.findall(formula)))

        def work_out(*values: float) -> float:
            return to_number(NAME.sub(lambda found: f"({values[needs.index(found[1])]!r})", formula), "")

        return cls(work_out, needs)


@dataclass(frozen=True)
class Swap:
    mistake: str
    replaces: str
    step: Step


def mistake(name: str, *, replaces: Function) -> Callable[[Function], Swap]:
    """Declare a step done the wrong way. Asking for the step that it replaces gives the right value.

    `name` is the id under [mistakes] in exercise.toml.

    >>> def coriolis(omega, slide_speed):
    ...     return 2 * omega * slide_speed
    >>> @mistake("half_coriolis", replaces=coriolis)
    ... def without_the_two(coriolis):
    ...     return coriolis / 2
    """
    return lambda function: Swap(name, replaces.__name__, Step.of(function))


@dataclass(frozen=True)
class Method:
    steps: Mapping[str, Step]
    mistakes: Mapping[str, Mapping[str, Step]]
    sources: Mapping[str, frozenset[str]]
    """For each step, itself and everything that it follows from."""

    @cached_property
    def followers(self) -> Mapping[str, Sequence[str]]:
        """For each step or input, the steps that follow from it."""
        names = frozenset().union(*self.sources.values())
        return {name: [step for step, sources in self.sources.items() if name in sources] for name in names}

    @classmethod
    def of(cls, members: Mapping[str, object], formulas: Mapping[str, str], source: object) -> Self:
        """The method in a module's `members`, with a step for each of the `formulas`."""
        steps = {name: Step.of_formula(formula) for name, formula in formulas.items()}
        mistakes: dict[str, dict[str, Step]] = {}
        for name, member in members.items():
            if isinstance(member, Swap):
                mistakes.setdefault(member.mistake, {})[member.replaces] = member.step
            elif inspect.isfunction(member) and member.__module__ == members["__name__"] and name[0] != "_":
                steps[name] = Step.of(member)

        sources: dict[str, frozenset[str]] = {}

        def trace(name: str, path: tuple[str, ...]) -> frozenset[str]:
            if name in path:
                circle = " -> ".join((*path[path.index(name) :], name))
                raise InputError(f"{source}: these steps need each other: {circle}")
            if name in steps and name not in sources:
                earlier = (trace(need, (*path, name)) for need in steps[name].needs)
                sources[name] = frozenset({name}).union(*earlier)
            return sources.get(name, frozenset({name}))

        for name in steps:
            trace(name, ())
        return cls(steps, mistakes, sources)


class Working:
    """One pass through a method, each step worked out when it is first asked for.

    `known` values stand in for their steps, a `mistake` swaps its steps in, and with `digits` every
    result is rounded as on paper.
    """

    def __init__(
        self,
        method: Method,
        inputs: Callable[[str], object],
        *,
        known: Mapping[str, object] | None = None,
        mistake: str | None = None,
        digits: int | None = None,
    ) -> None:
        self.method = method
        self._inputs = inputs
        self._values = dict(known or {})
        self._swaps = method.mistakes[mistake] if mistake else {}
        self._digits = digits

    def __getitem__(self, name: str) -> object:
        if name not in self._values:
            self._values[name] = self._work_out(name)
        return self._values[name]

    def altered(self, known: Mapping[str, object], mistake: str | None = None) -> "Working":
        """Another pass, which takes over from this one whatever the changes do not reach."""
        kept = dict(self._values)
        for changed in (*known, *(self.method.mistakes[mistake] if mistake else ())):
            for name in self.method.followers.get(changed, ()):
                kept.pop(name, None)
        return Working(self.method, self._inputs, known=kept | dict(known), mistake=mistake)

    def _work_out(self, name: str) -> object:
        if name not in self.method.steps:
            return self._inputs(name)
        step = self.method.steps[name]
        if swap := self._swaps.get(name):
            value = swap.function(*(self._apply(step) if need == name else self[need] for need in swap.needs))
        else:
            value = self._apply(step)
        return _rounded(value, self._digits) if self._digits else value

    def _apply(self, step: Step) -> object:
        return step.function(*map(self.__getitem__, step.needs))


def _rounded(value: object, digits: int) -> object:
    if isinstance(value, float):
        return round_significant(value, digits)
    if isinstance(value, complex):
        return complex(round_significant(value.real, digits), round_significant(value.imag, digits))
    if type(value) in (tuple, list) and isinstance(value, tuple | list):
        return type(value)(_rounded(item, digits) for item in value)
    return value

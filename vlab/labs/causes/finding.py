"""The causes of wrong answers, found apart from their marks: no verdict waits for them or depends on them."""

import threading
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

import msgspec

from vlab.labs.causes.cause import Cause
from vlab.labs.marking.verdicts import Mark, Verdict
from vlab.labs.variants.variant import Variant

if TYPE_CHECKING:
    from vlab.labs.causes.search import Search

_ONE_AT_A_TIME = threading.Lock()
"""A search goes on with the pass that the last one began."""


def find_causes(
    variant: Variant, name: str, text: str, mark: Mark, earlier: Mapping[str, Mark]
) -> list[Cause]:
    """At most two causes of a marked answer, the likelier first. `earlier` is what `mark` was given."""
    # In an experiment's wide tolerances some slip would fit nearly any number.
    if mark.verdict is Verdict.CARRIED or variant.exercise.spec.is_experiment:
        return [Cause.foreseen(variant.exercise, name, one, "concept") for one in mark.mistakes[:1]]
    if mark.verdict is not Verdict.WRONG or not isinstance(mark.answer, float | int):
        return []
    own = {other: one.answer for other, one in earlier.items() if isinstance(one.answer, float)}

    def search() -> list[Cause]:
        with _ONE_AT_A_TIME:
            return _search_in(variant).causes(name, text, mark, own)

    # Whatever a lab's own code sets off, the answer only goes without a cause.
    with suppress(Exception, SystemExit):
        if not variant.memo.keeps_keys:
            return search()
        which = (variant.exercise.marking_fingerprint, variant.all_numbers, "causes", name, text, own)
        return msgspec.convert(variant.memo.recall(which, lambda: msgspec.to_builtins(search())), list[Cause])
    return []


@lru_cache(maxsize=1)
def _search_in(variant: Variant) -> "Search":
    from vlab.labs.causes.search import Search

    return Search(variant)

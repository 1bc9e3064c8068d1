"""Subscripts, which a lab's texts write as v_s or a_cor."""

import re

# A lone letter and a short tail, so that an id such as slide_speed stays as it is typed.
SUBSCRIPT = re.compile(r"(?<![^\W\d₀-₉²³])([Δδ]?[^\W\d_][′″]?)_([^\W_²³⁴]{1,3})(?![^\W²³⁴])")
SMALL = re.compile("([\ue041-\ue05a\ue061-\ue07a]+)")
"""Letters of a subscript that Unicode has no form for. They are private characters, a cell wide each."""

_PRIVATE = 0xE000
_DIGITS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LETTERS = str.maketrans("aehijklmnoprstuvx", "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ")
_TO_SMALL = {code: _PRIVATE + code for code in range(128) if chr(code).isalpha()}
_FROM_SMALL = {small: code for code, small in _TO_SMALL.items()}


def lowered(text: str) -> str:
    """The text for a terminal: with true subscripts where there are some, and else with `SMALL` letters."""
    return SUBSCRIPT.sub(_lower, text) if "_" in text else text


def full_size(small: str) -> str:
    """The plain letters that `SMALL` ones stand for. Whoever shows them makes them fainter."""
    return small.translate(_FROM_SMALL)


def _lower(found: re.Match[str]) -> str:
    if not found[2].isascii():
        return found[0]
    tail = found[2].translate(_DIGITS)
    # A whole word in true subscripts is too small to read.
    is_word = sum(map(str.isalpha, tail)) > 1
    return found[1] + (tail if is_word else tail.translate(_LETTERS)).translate(_TO_SMALL)

"""The words of `draw` in exercise.toml, which say how a given or a question is marked in the figure."""

from vlab.files.suggest import did_you_mean

FORMS = (
    "length POINT POINT",
    "x POINT",
    "y POINT",
    "angle LINK",
    "angle POINT POINT",
    "angle POINT POINT POINT",
    "turn LINK",
    "arrow POINT right",
    "arrow POINT left",
    "arrow POINT up",
    "arrow POINT down",
    "arrow POINT along LINK",
    "arrow POINT across LINK",
    "arrow POINT along POINT POINT",
    "arrow POINT across POINT POINT",
    "point POINT",
    "centre LINK",
    "none",
)
SLOTS = ("POINT", "LINK")


def read_draw(text: str) -> tuple[str, list[str]] | None:
    """The form that a text has, and the names in it. None if it has no form."""
    words = text.replace(",", " ").split()
    for form in FORMS:
        if len(parts := form.split()) == len(words):
            pairs = list(zip(parts, words, strict=True))
            if all(part in (*SLOTS, word.lower().replace("center", "centre")) for part, word in pairs):
                return form, [word for part, word in pairs if part in SLOTS]
    return None


def draw_fault(text: str) -> str:
    if not text.strip() or read_draw(text):
        return ""
    kinds, kind = dict.fromkeys(form.split()[0] for form in FORMS), text.split()[0].lower()
    if kind in kinds:
        return f"draw = {text!r} must be one of: " + "; ".join(one for one in FORMS if one.split()[0] == kind)
    return f"draw knows no {kind!r}" + (did_you_mean(kind, kinds) or f"; it knows {', '.join(kinds)}")

"""A sheet that a self-learner hands in to their own progress."""

from vlab.errors import Refused
from vlab.labs.session.progress import Progress
from vlab.labs.session.session import LabSession
from vlab.labs.sheets.answers import answers_for
from vlab.labs.sheets.files import read_sheet
from vlab.labs.variants.dealing import numbered_variant
from vlab.messages import tr


def hand_in(desk: Progress, data: bytes) -> str:
    """Answer the open questions of the sheet's variant, or else of the numbers last worked on."""
    sheet = read_sheet(data, tr("the sheet"))
    if not sheet.exercise:
        raise Refused(tr("The sheet does not name its lab. Add a line such as: exercise = rocker"))
    lab = desk.catalog.get(sheet.exercise)
    numbers = (
        desk.latest(lab.id) if sheet.variant is None else numbered_variant(lab, sheet.variant, desk.memo)
    )
    session, answers = LabSession(desk.worksheet(numbers)), answers_for(sheet, lab)
    lines = [tr("Not used: {note}", note=note) for note in answers.notes]
    for name, text in answers.texts.items():
        try:
            mark = session.answer(name, text)
            lines.append(f"{name}: {mark.word}. {mark.remark}".strip())
        except Refused as refusal:
            lines.append(f"{name}: {refusal}")
    view = session.view()
    score = tr(
        "Score: {score:g} of {max_score:g} ({label})",
        score=view.score,
        max_score=view.max_score,
        label=view.label,
    )
    return "\n".join([view.title, *lines, score])

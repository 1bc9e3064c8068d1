"""What a class said in an experiment: its predictions against the outcome, and its explanations."""

from collections.abc import Mapping, Sequence

from vlab.course.results.outcomes import Outcome
from vlab.course.results.predictions import forecasts
from vlab.labs.format.exercise import Exercise
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone

METER_WIDTH = 10
MOST_FORECASTS = 8


def draw_predictions(lines: Lines, exercise: Exercise, outcomes: Sequence[Mapping[str, Outcome]]) -> None:
    for name, found in forecasts(exercise, outcomes).items():
        if not found:
            continue
        students, truths = sum(one.students for one in found), {one.outcome for one in found}
        lines.text(exercise.questions[name].prompt, Tone.HEADING)
        for one in found[:MOST_FORECASTS]:
            tone = Tone.GOOD if one.came_true else Tone.WARNING
            outcome = f"; outcome {one.outcome}" * (len(truths) > 1 and not one.came_true)
            lines.row(
                Span(lines.look.sign("✓ ", "+ ") if one.came_true else "  ", tone),
                Span(one.predicted),
                Span(outcome, Tone.MUTED),
                right=[Span(f" {one.students:4} "), *lines.meter(one.students / students, METER_WIDTH, tone)],
            )
        if rest := sum(one.students for one in found[MOST_FORECASTS:]):
            lines.text(f"and {rest} more, whom `vlab course stats` lists", Tone.MUTED, Span("  "))
        if len(truths) == 1:
            lines.text(f"Outcome: {found[0].outcome}", Tone.MUTED, Span("  "))
        lines.blank()


def draw_explanations(
    lines: Lines, exercise: Exercise, outcomes: Mapping[str, Mapping[str, Outcome]]
) -> None:
    """`outcomes` is by each student's name."""
    for name, question in exercise.questions.items():
        if question.kind == "text":
            written = {student: own[name].said for student, own in outcomes.items() if own[name].said}
            lines.text(question.prompt, Tone.HEADING)
            lines.text(f"{len(written)} of the {len(outcomes)} who started have written.", Tone.MUTED)
            for student, text in written.items():
                lines.rule(student)
                lines.text(text)
            lines.blank()

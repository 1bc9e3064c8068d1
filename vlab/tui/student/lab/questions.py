"""The panel of questions: the current one with its answer and feedback, earlier answers, and its method."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from vlab.errors import InputError
from vlab.labs.format.answers import expectation, is_blank, longest
from vlab.labs.marking.verdicts import Mark, Verdict
from vlab.labs.session.view import QuestionView
from vlab.labs.texts.documents import Block
from vlab.messages import phrase, tr
from vlab.tui.bench.document import draw_blocks
from vlab.tui.student.lab.findings import draw_findings, draw_outcomes
from vlab.tui.student.lab.work import Work
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span, out_of, wrap
from vlab.tui.toolkit.look import Look, Paper, Tone
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel

PROMPTS_FROM_WIDTH = 46
HEADING = re.compile(r"^## (.*)$", re.MULTILINE)


class Badge(NamedTuple):
    fancy: str
    plain: str
    word: str
    tone: Tone

    def span(self, look: Look) -> Span:
        return Span(look.sign(self.fancy, self.plain), self.tone)


OPEN = Badge("·", ".", phrase("Open"), Tone.MUTED)
GIVEN_UP = Badge("–", "-", phrase("Given up"), Tone.MUTED)
NOTED = Badge("●", "o", phrase("Noted"), Tone.ACCENT)
BADGES = {
    Verdict.CORRECT: Badge("✓", "+", phrase("Correct"), Tone.GOOD),
    Verdict.CARRIED: Badge("½", "~", phrase("Carried"), Tone.WARNING),
    Verdict.PARTIAL: Badge("½", "~", phrase("Partly right"), Tone.WARNING),
    Verdict.WRONG: Badge("✗", "x", phrase("Wrong"), Tone.BAD),
    Verdict.UNREADABLE: Badge("?", "?", phrase("Not understood"), Tone.WARNING),
}


def badge(state: QuestionView) -> Badge:
    if state.accepted:
        return BADGES[Verdict.CORRECT]
    if state.given_up:
        return GIVEN_UP
    return badge_of(state.last.mark) if state.last else OPEN


def badge_of(mark: Mark) -> Badge:
    return NOTED if mark.is_noted else BADGES.get(mark.verdict, OPEN)


class Questions(Panel):
    DEFAULT_CSS = "Questions.framed { padding: 0 0 0 1; }"

    def __init__(
        self, page: Page, work: Work, pick: Callable[[str], object], can_practise: Callable[[], bool]
    ) -> None:
        super().__init__(classes="framed active maths")
        self._page, self._work, self._pick, self._can_practise = page, work, pick, can_practise
        self._shown = work.current
        self.more = tr("{key} for more", key=shortcuts.PAGE_DOWN.names()[0])
        self._kept_for = work.lab
        self._kept: dict[tuple[str, int, Look], tuple[Lines, Lines]] = {}
        self._methods: dict[tuple[str, bool], Sequence[Block]] = {}

    def draw(self, lines: Lines) -> None:
        work = self._work
        if work.current != self._shown:
            self._shown = work.current
            self.rewind()
        if work.current is None:
            self.caption(tr("Finished"))
            self._draw_summary(lines)
            self._draw_list(lines)
            return
        number = work.lab.questions[work.current].number
        self.caption(tr("Question {number} of {count}", number=number, count=len(work.names)))
        head, foot = self._surroundings(lines, work.current)
        lines.include(head)
        self._draw_question(lines, work.current)
        lines.include(foot)

    def _surroundings(self, lines: Lines, name: str) -> tuple[Lines, Lines]:
        """What stands above the question and below it. It is kept while an answer is typed."""
        if self._kept_for is not self._work.lab:
            self._kept_for, self._kept = self._work.lab, {}
        if (key := (name, lines.width, lines.look)) not in self._kept:
            self._kept[key] = head, foot = (Lines(lines.look, lines.width), Lines(lines.look, lines.width))
            self._draw_strip(head)
            foot.blank()
            draw_findings(foot, self._page, self._work, name)
            # An experiment's answers seldom feed one another, so its method comes first.
            for draw in (self._draw_answers, self._draw_method)[:: -1 if self._work.session.notebook else 1]:
                draw(foot, name)
        return self._kept[key]

    def _draw_answers(self, lines: Lines, current: str) -> None:
        items = [
            [
                badge(state).span(lines.look),
                Span(
                    state.question.symbol or f"({state.number})", Tone.ACCENT, partial(self._work.go_to, name)
                ),
                Span("=", Tone.MUTED),
                Span(state.answer),
            ]
            for name, state in self._work.lab.questions.items()
            if state.answer
            and state.question.is_judged
            and name != current
            and not (state.question.options or state.question.fields)
        ]
        if items:
            lines.rule(tr("Your answers"))
            lines.flow(items, gap=1)
            lines.blank(self._page.wide)

    def _draw_method(self, lines: Lines, name: str) -> None:
        if (which := (name, self._work.session.must_predict)) not in self._methods:
            try:
                self._methods[which] = self._work.session.method(name)
            except InputError as error:
                self._methods[which] = [self.shell.explain(error)]
        for block in self._methods[which]:
            if not isinstance(block, str):
                draw_blocks(lines, [block])
                continue
            # A heading becomes a rule, which saves a row.
            text, *sections = HEADING.split(block)
            draw_blocks(lines, [text] if text.strip() else [])
            for title, text in zip(sections[::2], sections[1::2], strict=True):
                lines.rule(title)
                draw_blocks(lines, [text])

    def _draw_list(self, lines: Lines) -> None:
        names, room = self._work.names, lines.height - len(lines) - 1
        whole = sum(len(self._list_rows(lines, name, True)) for name in names)
        wrapped = lines.width >= PROMPTS_FROM_WIDTH and whole < room
        lines.blank(room - (whole if wrapped else len(names)))
        lines.rule()
        for name in names:
            for left, right in self._list_rows(lines, name, wrapped):
                lines.row(*left, right=right, click=partial(self._work.go_to, name))

    def _draw_strip(self, lines: Lines) -> None:
        items = []
        for name, state in self._work.lab.questions.items():
            here, click = name == self._work.current, partial(self._work.go_to, name)
            paper = Paper.CHOSEN if here else None
            number = Span(str(state.number), Tone.STRONG if here else Tone.MUTED, click, paper)
            items.append([number, badge(state).span(lines.look)._replace(click=click, paper=paper)])
        spare = lines.width - sum(lines.measure(*item) for item in items)
        if spare < len(items) - 1:  # only the current one keeps its number
            items = [item if item[0].paper else item[1:] for item in items]
        lines.flow(items, gap=2 if spare >= 2 * (len(items) - 1) else 1)
        lines.blank(self._page.wide)

    def _draw_question(self, lines: Lines, name: str) -> None:
        state, field = self._work.lab.questions[name], self._work.fields[name]
        question = state.question
        lines.text(question.prompt, Tone.STRONG)
        chosen = self._work.chosen_option(name) if question.options and state.is_open else None
        for option, letter in question.letters.items():
            paper = Paper.CHOSEN if option == chosen else Paper.PLAIN
            lead = Span(f" {letter}) ", Tone.KEY)
            lines.text(question.options[option], lead=lead, paper=paper, click=partial(self._pick, letter))
        lines.blank(self._page.wide)
        start = len(lines)
        if state.takes_answers:
            symbol = question.symbol * (not (question.fields or question.options))
            field.draw(lines, expectation(question), Span(symbol, Tone.ASKED))
            self._draw_reading(lines, name, field.text)
        self._draw_verdict(lines, name)
        if not state.takes_answers:
            self._draw_closed(lines, name)
        elif self._work.just_marked:
            self._draw_verdict(lines, self._work.just_marked)
        lines.focus = range(start, len(lines))
        self._draw_hints(lines, state)
        if question.kind == "choice" and state.is_open and (cost := self._work.lab.guess_cost):
            lines.blank()
            lines.text(tr("A wrong try takes {cost:.0%} off its worth.", cost=cost), Tone.MUTED)

    def _draw_reading(self, lines: Lines, name: str, text: str) -> None:
        state = self._work.lab.questions[name]
        left, terms = state.attempts_left, state.terms
        terms += [tr("whatever you predict. Enter locks it.")] * (state.question.kind == "prediction")
        if self._work.busy:
            lines.row(Span("  " + tr("Marking…"), Tone.MUTED))
        elif state.question.kind == "text":
            count = tr("{count} of {most} characters.", count=len(text), most=longest(state.question))
            lines.text(tr("It is read, not scored. {count}", count=count), Tone.MUTED, Span("  "))
        elif is_blank(text) or (state.last and state.last.text == text):
            lines.text(", ".join(terms), Tone.MUTED, Span("  "))
        else:
            try:
                lines.text(self._work.session.read(name, text).shown, Tone.ACCENT, Span("= ", Tone.MUTED))
            except InputError as error:
                lines.text(self.shell.explain(error), Tone.MUTED, Span("? ", Tone.WARNING))
            if left is not None:
                lines.text(terms[-1], Tone.MUTED, Span("  "))

    def _draw_verdict(self, lines: Lines, name: str) -> None:
        state = self._work.lab.questions[name]
        if not (attempt := state.last):
            return
        mark, shown = attempt.mark, badge_of(attempt.mark)
        is_other, heading = name != self._work.current, tr(shown.word)
        if is_other:
            heading = tr("Question {number}: {verdict}", number=state.number, verdict=heading.lower())
        heading += f"{',' if is_other else ':'} {mark.read_as}" if mark.read_as else ""
        lines.blank(self._page.wide and (state.is_open or is_other))
        lead = Span(f"{shown.span(lines.look).text} ", shown.tone)
        lines.text(heading, shown.tone, lead)
        if state.feedback:
            lines.text(state.feedback, lead=Span("  "))

    def _draw_closed(self, lines: Lines, name: str) -> None:
        state = self._work.lab.questions[name]
        lines.blank(bool(state.last))
        marks = tr("Marks: {score}.", score=out_of(state.points, state.question.points))
        if state.question.kind == "prediction":
            outcome = (
                tr("Outcome: {outcome}", outcome=state.outcome)
                if state.outcome
                else tr("Measure to see the outcome.")
            )
            lines.text(outcome, Tone.STRONG, Span("  "))
        lines.text(f"{state.why_closed} {marks}".strip(), Tone.MUTED)
        if state.is_explained:
            lines.row(*self._page.shortcut_spans(shortcuts.SOLUTION, tr("See how it is solved."), Tone.MUTED))

    def _draw_hints(self, lines: Lines, state: QuestionView) -> None:
        for number, hint in enumerate(state.question.hints, 1):
            lines.blank()
            lines.row(
                Span(
                    tr("Hint {number} of {hint_count}", number=number, hint_count=state.hint_count),
                    Tone.ACCENT,
                )
            )
            lines.text(hint)

    def _draw_summary(self, lines: Lines) -> None:
        lab, most = self._work.lab, self._work.lab.max_score
        score = Span(f" {out_of(lab.points, most)}", Tone.STRONG)
        lines.row(*lines.meter(lab.points / most, lines.width - lines.measure(score)), score)
        lines.blank()
        lines.text(lab.closing_words, Tone.GOOD if lab.unaided else Tone.TEXT)
        if name := self._work.just_marked:
            self._draw_verdict(lines, name)
        draw_outcomes(lines, lab)
        lines.blank()
        if any(state.is_explained for state in lab.questions.values()):
            lines.row(*self._page.shortcut_spans(shortcuts.SOLUTION, tr("Read the worked solution")))
        if self._can_practise():
            lines.row(*self._page.shortcut_spans(shortcuts.NEW_NUMBERS, tr("Try it with new numbers")))
        lines.row(*self._page.shortcut_spans(shortcuts.BACK, tr("Back to the labs")))

    def _list_rows(self, lines: Lines, name: str, wrapped: bool) -> list[tuple[list[Span], list[Span]]]:
        """A question's line in the list: what stands at the left and at the right of each row."""
        work = self._work
        state = work.lab.questions[name]
        question, answer = state.question, state.answer
        said = answer and f" {answer}"
        said = lines.fit(said, min(lines.measure(said), lines.width * 2 // 5))
        number = Span(f" {state.number:>{len(str(len(work.names)))}} ", Tone.MUTED)
        lead, tone = [badge(state).span(lines.look), number], Tone.MUTED
        words = (said and lines.width < PROMPTS_FROM_WIDTH and question.symbol) or question.prompt
        first, *rest = (
            wrap(lines.look.spell(words), lines.width - lines.measure(*lead, said)) if wrapped else [words]
        )
        indent = Span(" " * lines.measure(*lead))
        return [
            ([*lead, Span(first, tone)], [Span(said)]),
            *(([indent, Span(row, tone)], []) for row in rest),
        ]

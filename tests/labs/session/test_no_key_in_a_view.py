"""Every lab, walked through every state of every question: what is hidden is in nothing that is returned."""

import re
from dataclasses import replace

import msgspec
import pytest
from support.experiments import LABS
from support.labs import texts, variant

from vlab.errors import Refused
from vlab.labs.format.answers import in_unit, spell
from vlab.labs.session.progress import untouched
from vlab.labs.work.rules import Rules
from vlab.quantities.formatting import format_number

WALKS = {
    "solving": (Rules(), 1, False),
    "giving up from the end": (Rules(), -1, True),
    "in a course with no solutions": (Rules(counts=True, attempts=1, solutions="never"), 1, False),
}


def told(session):
    """The view as JSON, which only plain data can become, with the solution and the answers."""
    session.find_causes()
    views = [session.view(), session.bench.views, session.right_answers()]
    listed = msgspec.json.encode(views).decode()
    return [listed, *texts(session.solution())]


def wrong(question, chosen, name):
    if question.options:
        return next(letter for option, letter in question.letters.items() if option != chosen.key[name])
    return "; ".join("1" * len(question.fields)) or "987"


def steps(chosen, order, gives_up, rules):
    """Each act, with the question that it reveals."""
    for name, question in list(chosen.exercise.questions.items())[::order]:
        if question.hints:
            yield None, ("hint", name)
        yield None, ("answer", name, "what?")
        if question.options or question.fields or rules.attempts or gives_up:
            yield None, ("answer", name, wrong(question, chosen, name))
        if gives_up:
            yield name, ("give_up", [name])
        elif not rules.attempts:
            yield name, ("answer", name, spell(question, chosen.answer(name), 6))


def numerals(chosen, name):
    """A key as it would be printed, where it has digits enough to be no chance."""
    question, answer = chosen.exercise.questions[name], chosen.answer(name)
    if question.fields:
        return {f"{in_unit(answer[field], unit):.6g}" for field, unit in question.fields.items()}
    digits = chosen.exercise.spec.digits
    return {format_number(in_unit(answer, question.unit), digits)} if question.is_measured else set()


@pytest.mark.parametrize("walk", WALKS)
@pytest.mark.parametrize("lab", LABS)
def test_no_hidden_key_is_in_any_view(lab, walk):
    rules, order, gives_up = WALKS[walk]
    chosen = variant(lab, 1)
    session, hidden = untouched(chosen, rules), set(chosen.exercise.questions)
    statement, pictures = list(texts(session.statement())), {}
    for revealed, (act, *arguments) in [(None, ("refresh",)), *steps(chosen, order, gives_up, rules)]:
        getattr(session, act)(*arguments)
        hidden.discard(revealed)
        for view in session.bench.views:
            assert bool(view.lock) == bool(hidden.intersection(chosen.bench.by_id[view.id].after))
            if view.lock:
                with pytest.raises(Refused):
                    session.bench.expose(view.id)
            elif not view.slow and (revealed or view.id not in pictures):
                pictures[view.id] = list(texts(session.bench.expose(view.id).show()))
        seen = " ".join([*told(session), *statement, *(text for one in pictures.values() for text in one)])
        printed = set(re.findall(r"\d+(?:\.\d+)?", seen))
        known = {n for name in chosen.exercise.questions.keys() - hidden for n in numerals(chosen, name)}
        for name in hidden:
            keys = {n.lstrip("-") for n in numerals(chosen, name) - known}
            assert not {n for n in keys & printed if len(n.replace(".", "").strip("0")) >= 4}, name
        for name, state in session.view().questions.items():
            question = chosen.exercise.questions[name]
            tried = {attempt.mark.answer for attempt in state.attempts if question.options}
            earned = {question.why_not.get(option) for option in tried}
            unearned = {*question.hints[1:], *question.why_not.values()} - earned
            assert not [text for text in unearned if msgspec.json.encode(text) in msgspec.json.encode(state)]


@pytest.mark.parametrize("lab", LABS)
def test_what_is_told_is_the_same_whatever_the_hidden_keys_are(lab):
    """A search cannot find a choice or a count, so they are changed instead."""
    chosen = variant(lab, 1)
    questions = {name: q for name, q in chosen.exercise.questions.items() if not q.fields}
    for closed in range(len(questions)):
        given_up, other = list(questions)[:closed], replace(chosen)
        vars(other)["bench"] = chosen.bench
        vars(other)["key"] = {
            name: key
            if name in given_up
            else next((o for o in questions[name].options if o != key), None) or key + 1
            for name, key in chosen.key.items()
        }
        sessions = untouched(chosen, Rules()), untouched(other, Rules())
        for session in sessions:
            session.give_up(given_up)
        assert told(sessions[0]) == told(sessions[1])

"""The JSON that scripts rely on. Fields may be added, never renamed or removed."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from vlab.labs.format.answers import in_unit, spell
from vlab.quantities.units import unit

if TYPE_CHECKING:
    from vlab.labs.bench.readings import Reading
    from vlab.labs.causes.cause import Cause
    from vlab.labs.format.experiment import Knob
    from vlab.labs.format.spec import Question, Spec
    from vlab.labs.marking.verdicts import Mark
    from vlab.labs.session.desk import LabListing
    from vlab.labs.variants.variant import Variant

Json = dict[str, object]


def entry_json(entry: "LabListing") -> Json:
    spec = entry.exercise.spec
    return {
        "id": entry.exercise.id,
        "title": spec.title,
        "score": _tidy(entry.score),
        "max_score": _tidy(entry.exercise.max_score),
        "stage": entry.stage,
        "difficulty": spec.difficulty,
        "minutes": spec.minutes,
    }


def task_json(variant: "Variant", *, solved: bool = False) -> Json:
    """Only once it is `solved` does an experiment show its hidden givens."""
    spec = variant.exercise.spec
    return {
        "exercise": variant.exercise.id,
        "title": spec.title,
        "variant": variant.number,
        "digits": spec.digits,
        "givens": {
            name: {
                "value": _tidy(variant.all_numbers[name]),
                "unit": _unit_name(given.unit),
                "label": given.label,
            }
            for name, given in spec.givens.items()
            if not given.hidden or (solved and spec.is_experiment)
        },
        **(_apparatus_json(spec) if spec.is_experiment else {}),
        "questions": {name: _question_json(question) for name, question in spec.questions.items()},
    }


def answers_json(variant: "Variant") -> Json:
    answers: Json = {}
    for name, question in variant.exercise.questions.items():
        answer, symbol = variant.answer(name), _unit_name(question.unit)
        value: object = answer
        if isinstance(answer, Mapping):
            value = [_tidy(in_unit(answer[field], own)) for field, own in question.fields.items()]
            symbol = "; ".join(dict.fromkeys(question.fields.values()))
        elif not isinstance(answer, str):
            value = _tidy(in_unit(answer, question.unit))
        answers[name] = {
            "value": value,
            "unit": symbol,
            "text": spell(question, answer, variant.exercise.spec.digits),
        }
    return answers


def marks_json(variant: "Variant", marks: Mapping[str, "Mark"], causes: Mapping[str, list["Cause"]]) -> Json:
    return {
        "exercise": variant.exercise.id,
        "score": _tidy(sum(mark.points for mark in marks.values())),
        "max_score": _tidy(variant.exercise.max_score),
        "questions": {
            name: {
                "verdict": mark.verdict,
                "points": _tidy(mark.points),
                "mistake": mark.mistake,
                "slip": mark.slip,
                "causes": [{"kind": one.kind, "text": one.text} for one in causes.get(name, ())],
                "read_as": mark.read_as,
                "feedback": mark.feedback,
            }
            for name, mark in marks.items()
        },
    }


def readings_json(spec: "Spec", readings: Iterable["Reading"]) -> Json:
    units = {name: _unit_name(gauge.unit) for name, gauge in spec.instruments.items()}
    return {
        "readings": [
            {
                "setting": _setting_json(one.setting),
                "values": {n: {"value": v, "unit": units[n]} for n, v in one.values.items() if v is not None},
            }
            for one in readings
        ]
    }


def _apparatus_json(spec: "Spec") -> Json:
    return {
        "controls": {name: _control_json(knob) for name, knob in spec.controls.items()},
        "instruments": {
            name: {"label": one.label, "unit": _unit_name(one.unit), "resolution": _tidy(one.resolution)}
            for name, one in spec.instruments.items()
        },
        "procedure": [
            {"text": stage.text, "settings": list(map(_setting_json, stage.visits(spec.controls)))}
            for stage in spec.procedure
        ],
    }


def _control_json(knob: "Knob") -> Json:
    described: Json = {"options": [*knob.options, *map(_tidy, knob.choices)]}
    if knob.range:
        described = {
            "min": _tidy(knob.range[0]),
            "max": _tidy(knob.range[1]),
            "step": _tidy(knob.fine or knob.step or 1),
        }
    described |= _setting_json({"value": knob.value})
    return described | ({} if knob.options else {"unit": _unit_name(knob.unit)}) | {"label": knob.label}


def _setting_json(setting: Mapping[str, float | str]) -> Json:
    return {name: value if isinstance(value, str) else _tidy(value) for name, value in setting.items()}


def _question_json(question: "Question") -> Json:
    described: Json = {
        "prompt": question.prompt,
        "kind": question.kind,
        "unit": _unit_name(question.unit),
        "points": _tidy(question.points),
    }
    if question.options:
        described["options"] = [
            {"id": option, "letter": letter, "text": question.options[option]}
            for option, letter in question.letters.items()
        ]
    if question.fields:
        described["fields"] = question.fields
    return described


def _unit_name(symbol: str) -> str:
    """A unit in one spelling, however the lab's author wrote it."""
    return unit(symbol).symbol.replace("°", "deg")


def _tidy(number: float) -> float:
    """A number without the noise of a unit conversion, and with no point if it is whole."""
    number = float(f"{number:.14g}")
    return int(number) if number.is_integer() else number

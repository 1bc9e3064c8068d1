"""Doing an experiment as its procedure says."""

from vlab.labs.format.answers import spell
from vlab.labs.format.catalog import Catalog

CATALOG = Catalog.load()
LABS = [lab for lab, one in CATALOG.exercises.items() if not one.spec.is_experiment]
EXPERIMENTS = [lab for lab, one in CATALOG.exercises.items() if one.spec.is_experiment]


def predict(session):
    for name, state in session.view().questions.items():
        if state.question.kind == "prediction":
            session.answer(name, "a" if state.question.options else "1")


def follow_the_procedure(session):
    notebook = session.notebook
    return [
        notebook.measure(visit) for step in notebook.procedure for visit in step.visits(notebook.controls)
    ]


def right_text(variant, name):
    return spell(variant.exercise.questions[name], variant.answer(name), 6)

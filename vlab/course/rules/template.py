"""The course.toml that a new course starts with."""

from collections.abc import Iterable

import tomli_w

from vlab.course.rules.settings import FORMAT
from vlab.labs.format.exercise import Exercise

TEMPLATE = """\
# The rules of this course. Edit them in any text editor; a saved change applies at once.
# A line that starts with # is a note. Remove the # to use the example after it.
# Marks that are already stored move only when you run: vlab course regrade

format = {format}
{title}
# Dates here are in this time zone, such as "Europe/Berlin" or "America/New_York".
{timezone}
# These hold for every lab. Repeat any of them under a lab to change it for that lab alone.
[defaults]

# Dates go in quotes: "2027-03-01 18:00", "01.03.2027" or "1 March 2027".
# A lab opens as the day or minute that you name starts, and is due as it ends.
# opens = "2027-02-15"
# deadline = "2027-03-01"

# Work that comes this many minutes after a deadline still counts as on time.
# Days of lateness count from the deadline itself.
grace = "0 min"

# What a late answer loses at once, and what more for each full day. At 100% it earns nothing.
late_penalty = "100%"
daily_penalty = "0%"

# Attempts at each question: a number, or "unlimited".
attempts = 3

# What each hint takes off its question's points.
hint_cost = "0%"

# What each wrong try at a choice takes off what the question is still worth, so that guessing pays less.
guess_cost = "50%"

# Whether a wrong answer is told its likely cause, such as "check sine against cosine". It changes no points.
causes = true

# A lab's share of the total. A lab of weight 2 counts twice; one of weight 0 does not count.
weight = 1

# When a student may see the worked solution for their own numbers:
#   "deadline"   after their own deadline; never, if there is none
#   a date       from that date, but not before their own deadline
#   "finished"   once they have solved every question or used up its attempts
#   "always"     at any time, by giving the question up
#   "never"
solutions = "deadline"

# When a student may practise on other numbers, for no marks:
#   "finished"   once their own answers can earn no more
#   "always" or "never"
practice = "finished"

# The labs. To leave one out, delete its lines or write under it: assigned = false
# Your own labs, in this course's exercises folder, are assigned even when not listed.
# Each lab below has an experiment, which is marked apart and is not assigned until you list it:
# add a line such as [labs.LAB-experiment], with the lab's id for LAB, and any rules under it.
"""


def first_settings(title: str, timezone: str, exercises: Iterable[Exercise]) -> str:
    head = TEMPLATE.format(
        format=FORMAT,
        title=tomli_w.dumps({"title": title}),
        timezone=tomli_w.dumps({"timezone": timezone}),
    )
    return head + "".join(_lab_section(one) for one in exercises if not one.spec.is_experiment)


def _lab_section(exercise: Exercise) -> str:
    lines = [
        "",
        f"[labs.{exercise.id}]",
        f"# {' '.join(exercise.title.split())}",
        '# deadline = "2027-03-01 18:00"',
    ]
    for name, question in exercise.questions.items():
        if question.is_measured:
            lines.append(f'# tolerances.{name} = "{"1 deg" if question.kind == "direction" else "2%"}"')
            break
    return "\n".join(lines) + "\n"

"""The dashboard's keys. Those that students know do the like here."""

from collections.abc import Mapping
from dataclasses import replace

from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.shortcuts import Shortcut

FIND = Shortcut("Find", "Find a student by name, id, e-mail address or group", ("ctrl+f",), "f/")
ORDER = Shortcut("Order", "Order by roster, by name, by this lab's marks or by total", letters="o")
STATISTICS = Shortcut("Statistics", "Histograms, questions and mistakes", letters="s")
EXPLANATIONS = Shortcut(
    "Explanations", "What the class wrote in an experiment, one after another", letters="e"
)
NEXT_STUDENT = Shortcut("Next student", "The next student of the list", letters="n")
PREVIOUS_STUDENT = Shortcut("Previous", "The student before", letters="p")
LOG = Shortcut("Log", "The student's log: why each entry counted as it did, and corrections", letters="l")
UNMATCHED = Shortcut("Unmatched", "The files that were matched to no student", letters="u")
VOID = Shortcut("Void", "Take the entry out of the marks, or put it back", letters="v")
RETIME = Shortcut("Time", "Set when the entry was handed in", letters="t")
REASSIGN = Shortcut("Reassign", "Give the sheet to another student", letters="r")
ACCEPT = Shortcut("Accept", "Give full points for a question, or take them back", letters="a")

GROUPS: Mapping[str, tuple[Shortcut, ...]] = {
    "The class": (
        replace(shortcuts.ENTER, help="The student's attempts in this lab"),
        LOG,
        FIND,
        ORDER,
        STATISTICS,
        UNMATCHED,
    ),
    "Statistics": (EXPLANATIONS,),
    "A student's attempts": (NEXT_STUDENT, PREVIOUS_STUDENT),
    "A log": (VOID, RETIME, REASSIGN, ACCEPT),
    "Moving about": (
        Shortcut("Lab", "Another lab", ("left", "right", "tab")),
        Shortcut("Line", "Another line", ("up", "down")),
        Shortcut("Page", "A page up or down", ("pageup", "pagedown")),
        Shortcut("Ends", "To the start or the end", ("home", "end")),
        shortcuts.BACK,
    ),
    "Everywhere": (shortcuts.THEME, shortcuts.ASCII, shortcuts.HELP, shortcuts.QUIT),
}

"""The commands that a student may give after `ssh ID@HOST`. No shell ever sees them."""

from vlab.files.suggest import did_you_mean
from vlab.messages import phrase, tr

MAX_COMMAND_LENGTH = 500
ASCII = "ascii"
COMMANDS = {
    "sheet": ("LAB > LAB.txt", phrase("a blank answer sheet with your numbers")),
    "submit": ("< LAB.txt", phrase("hand in a sheet, and get a receipt")),
    "grades": ("[LAB]", phrase("your marks and deadlines")),
    "handout": ("LAB > LAB.html", phrase("the statement, to print")),
    "data": (
        "LAB > LAB.csv",
        phrase(
            "a table of the bench, or your notebook; LAB may be\n"
            "followed by TABLE, CONTROL=VALUE, --decimal-comma"
        ),
    ),
    "measure": (
        "EXPERIMENT",
        phrase("take a reading into your notebook; it may be\nfollowed by CONTROL=VALUE"),
    ),
    "report": ("LAB > report.html", phrase("your lab report, to print")),
    "add-key": ("< KEY.pub", phrase("log in with this key from now on")),
    "forget-keys": ("", phrase("log in by password only")),
    "help": ("", phrase("this list")),
}
PIPED = {"submit": phrase("your answer sheet"), "add-key": phrase("your public key")}
"""The commands that read standard input, and what they want there."""


def usage() -> str:
    rows = [(f"{name} {arguments}", tr(meaning)) for name, (arguments, meaning) in COMMANDS.items()]
    rows.insert(0, (ASCII, tr("the lab in plain ASCII (needs ssh -t)")))
    lines = (f"  {form:<26}{meaning}".replace("\n", "\n" + " " * 28) for form, meaning in rows)
    return (
        tr("With no command, ssh opens the lab. These may follow your id and the host:")
        + "\n\n"
        + "\n".join(lines)
    )


def no_such_command(name: str) -> str:
    return tr(
        "There is no command {name!r}{suggestion}\n{usage}",
        name=name[:40],
        suggestion=did_you_mean(name, [ASCII, *COMMANDS]) or ".",
        usage=usage(),
    )

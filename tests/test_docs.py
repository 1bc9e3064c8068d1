"""The manual's examples work, and its commands and links exist."""

import importlib
import re
import shlex
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support.commands import vlab, vlab_json
from support.courses import make_course, sheet_text
from support.interface import PUBLIC_MODULES, command_words

from vlab.mechanics import gallery

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).with_suffix("").as_posix().removeprefix("docs/"): path
    for path in sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])
}
WAITS_FOR_A_PERSON = re.compile(r"vlab (run|view|serve|web|course open)( |$)")
WORKSHEET = "Identifier,Full name,Email address,Grade,Maximum Grade,Last modified (grade)\n" + (
    "Participant 17,Made-up Student,s017@example.edu,,10.00,-\n"
)

each_page = pytest.mark.parametrize("page", PAGES)


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, languages):
    return re.findall(rf"^```({languages})\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def run_line(line):
    words = shlex.split(line, comments=True)
    words, saved_as = (words[:-2], words[-1]) if ">" in words else (words, None)
    result = vlab(*words[1:], stdin="y\n")
    assert result.exit_code == 0, f"{line}\n{result.output}"
    if saved_as:
        Path(saved_as).write_text(result.stdout, encoding="utf-8")


def bring_a_class():
    book = openpyxl.Workbook()
    book.active.append(["id", "name", "email"])
    book.active.append(["s017", "Made-up Student", "s017@example.edu"])
    book.active.append(["s018", "Another Made-up", "s018@example.edu"])
    book.save("class.xlsx")
    with zipfile.ZipFile("submissions.zip", "w") as archive:
        archive.writestr("rocker.txt", sheet_text("s017", "rocker", {"length": "1"}))
    Path("worksheet.csv").write_text(WORKSHEET)


@pytest.mark.parametrize("page", [page for page in PAGES if page != "README" and blocks(page, "sh|python")])
def test_the_examples_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("engine.toml").write_text(blocks("authoring/mechanisms", "toml")[0][1], encoding="utf-8")
    Path("press.toml").write_text(blocks("authoring/machines", "toml")[0][1], encoding="utf-8")
    make_course(tmp_path / "mechanics")
    bring_a_class()
    if page in ("teaching/grading", "teaching/corrections", "teaching/exporting"):
        run_line("vlab course init mech --roster class.xlsx")
        Path("mech/course.toml").write_text(blocks("teaching/rules", "toml")[0][1], encoding="utf-8")
        run_line("vlab course grade mech submissions.zip")
    examples, names = blocks(page, "sh|python"), {}
    assert examples
    for language, block in examples:
        if language == "python":
            exec(block, names)
            continue
        for line in block.splitlines():
            if not WAITS_FOR_A_PERSON.match(line):
                run_line(line)
            if line.startswith("vlab course init"):
                Path("mech/course.toml").write_text(blocks("teaching/rules", "toml")[0][1], encoding="utf-8")


@each_page
def test_every_command_and_flag_exists(page):
    known = set(command_words())
    lines = [
        line.removeprefix("$ ") for _, block in blocks(page, "sh|console") for line in block.splitlines()
    ]
    for line in lines + re.findall(r"`(vlab [^`]+)`", text_of(page)):
        if found := re.match(r"(vlab (?:course )?[a-z][a-z-]*)([^#]*)", line):
            command, rest = found.groups()
            assert {command, *(f"{command} {flag}" for flag in re.findall(r"--[a-z-]+", rest))} <= known


@each_page
def test_every_link_leads_somewhere(page):
    for file, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = PAGES[page].parent / file if file else PAGES[page]
        assert target.exists()
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_the_readme_leads_to_every_page():
    assert [page for page in PAGES if f"{page}.md)" not in text_of("README")] == ["README"]


def test_the_answers_said_to_be_right_are():
    found = re.search(r"<!-- test: answers (\S+) (\S+) -->\n(.*?)\n\n", text_of("marking"), re.DOTALL)
    lab, question, table = found.groups()
    verdicts = [
        vlab_json("check", lab, f"--answer={question}={typed}")["questions"][question]["verdict"]
        for typed in re.findall(r"^\| `(.*?)`", table, re.MULTILINE)
    ]
    assert set(verdicts) == {"correct"}


def test_the_whole_gallery_is_described():
    names = [path.stem for path in Path(gallery.__file__).parent.glob("*.toml")]
    assert (len(names), [name for name in names if f"`{name}`" not in text_of("authoring/mechanisms")]) == (
        14,
        [],
    )


def test_every_public_name_is_listed():
    names = {name for module in map(importlib.import_module, PUBLIC_MODULES) for name in module.__all__}
    assert names - set(re.findall(r"`(\w+)`", text_of("authoring/api"))) == set()


def test_every_picture_is_shown_and_can_be_redrawn():
    pictures = {path.stem for path in (ROOT / "docs/pictures").iterdir()}
    assert pictures == set(re.findall(r"pictures/(\w+)\.svg", " ".join(map(text_of, PAGES))))
    assert pictures <= set(re.findall(r'"(\w+)"', (ROOT / "tools/screenshot.py").read_text()))

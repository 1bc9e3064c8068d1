import csv
import json

import numpy as np
import pytest
from support.linkages import DATA, sample, sample_path
from typer.testing import CliRunner

from vlab.cli.analyze import commands
from vlab.errors import InputError
from vlab.mechanics.gallery import gallery


def analyze(file, *options):
    return CliRunner().invoke(commands, [str(file), *map(str, options)], catch_exceptions=False).stdout


def analyze_json(file, *options):
    return json.loads(analyze(file, "--json", *options), parse_constant=pytest.fail)


def quantities(pose):
    """(what it belongs to, kind of quantity) -> value."""
    rows = {(table, name): row for table in ("points", "links") for name, row in pose[table].items()}
    rows |= {("sliders", row.pop("link"), row.pop("on")): row for row in pose["sliders"]}
    rows |= {("reactions", row.pop("at"), row.pop("on")): row for row in pose["reactions"]}
    rows["drive",] = {"crank": pose["angle"], "moment": pose["drive_torque"]}
    return {(owner, kind): value for owner, row in rows.items() for kind, value in row.items()}


@pytest.mark.parametrize("path", sorted((DATA / "expected").glob("*.json")), ids=lambda path: path.stem)
def test_matches_the_independent_results(path):
    expected = json.loads(path.read_text())["poses"]
    found = analyze_json(sample_path(path.stem), *(f"--at={pose['angle']}" for pose in expected))["poses"]
    for theirs, ours in zip(map(quantities, expected), map(quantities, found), strict=True):
        assert ours.keys() == theirs.keys()
        for key, value in theirs.items():
            np.testing.assert_allclose(ours[key], value, rtol=1e-9, atol=1e-10, err_msg=str(key))


@pytest.mark.parametrize(
    "path", sorted((DATA / "expected" / "loaded").glob("*.json")), ids=lambda path: path.stem
)
def test_matches_the_independent_results_with_friction_tables_springs_and_a_cylinder(path):
    def numbers(thing, name=""):
        if isinstance(thing, dict):
            for key, value in thing.items():
                yield from numbers(value, f"{name}.{key}")
        elif isinstance(thing, list) and thing and isinstance(thing[0], dict):
            for row in thing:
                yield from numbers(row, f"{name}.{row.get('at')}.{row.get('link')}.{row['on']}")
        elif not isinstance(thing, str):
            yield name, thing

    expected = json.loads(path.read_text())["poses"]
    asked = (f"--at={pose.get('angle', pose.get('stroke'))}" for pose in expected)
    for theirs, ours in zip(
        expected, analyze_json(sample_path(f"loaded/{path.stem}"), *asked)["poses"], strict=True
    ):
        found = dict(numbers(ours))
        for name, value in numbers(theirs):
            np.testing.assert_allclose(found[name], value, rtol=1e-9, atol=1e-9, err_msg=name)


def test_a_self_lock_is_reported_with_its_pose_and_its_pair(tmp_path):
    path = tmp_path / "steep.toml"
    text = sample_path("loaded/pump-friction").read_text().replace("friction = 0.15", "friction = 4")
    path.write_text(text)
    found = analyze_json(path, "--at", 290, "--at", 350)
    locked, free = found["poses"]
    assert (locked["self_locked"], locked["singular"], locked["drive_torque"], found["cycle"]) == (
        True,
        True,
        None,
        None,
    )
    assert (free["self_locked"], free["notes"]) == (False, [])
    assert "locks itself by friction in the guide of plunger" in locked["notes"][0]
    assert "Crank at 290 deg ================ Singular pose, where the linkage locks itself" in " ".join(
        analyze(path, "--at", 290).split()
    )


def test_an_actuator_is_analysed_by_its_stroke():
    path = sample_path("loaded/tipper")
    assert "Actuator at 1.3 m" in analyze(path, "--at", "1300 mm")
    heading = analyze(path, "--steps", 3, "--csv", "--shaking").splitlines()[0].split(",")
    assert (heading[0], "drive_force" in heading, "shaking.moment" in heading) == ("stroke", True, True)
    assert "shaking" not in analyze(path, "--csv")


def test_structure_range_and_assemblies():
    result = analyze_json(sample_path("assur-iii"), "--assemblies")
    assert (result["structure"]["mobility"], result["structure"]["class"], result["range"]) == (1, 3, None)
    places = [assembly["points"]["B"] for assembly in result["assemblies"]]
    np.testing.assert_allclose(sorted(places), [[0.37176, 0.12708], [0.38442, -0.09543]], atol=1e-5)


def test_a_sweep_stays_inside_the_limits_and_a_limit_is_reported():
    path = sample_path("awkward/triple-rocker")
    swept = analyze_json(path, "--steps", 50)
    low, high = swept["range"]
    assert (low, high) == pytest.approx((-91.791, 91.791), abs=1e-3)
    assert all(low < pose["angle"] < high and not pose["singular"] for pose in swept["poses"])
    (pose,) = analyze_json(path, "--at", f"{high:.6f}")["poses"]
    assert (pose["singular"], pose["links"]["rocker"]["omega"], pose["drive_torque"]) == (True, None, None)
    assert "the crank locks" in pose["notes"][0]
    assert "undefined" in analyze(path, "--at", high)


def test_csv_has_a_row_for_each_angle():
    rows = list(
        csv.DictReader(analyze(sample_path("awkward/parallelogram"), "--steps", 4, "--csv").splitlines())
    )
    assert [float(row["rocker.angle"]) for row in rows] == pytest.approx([90, 180, 270, 0], abs=1e-9)
    assert [(row["singular"], row["drive_torque"] == "") for row in rows[:2]] == [("0", False), ("1", True)]


def test_tables_show_the_published_values_for_an_angle_as_typed():
    text = analyze(sample_path("slotted-lever"), "--at", "30,0°")
    assert "II(block, lever)" in text
    assert "block 0.0964365 0.263315 -2.31097 1.77899" in " ".join(text.split())


@pytest.mark.parametrize("name", gallery())
def test_gallery_tables_fit_a_terminal(name):
    lines = analyze(name, "--assemblies", "--steps", 3).splitlines()
    assert max(map(len, lines)) <= 80
    assert not any("nan" in line.split() or "e-1" in line for line in lines)


def test_a_name_cannot_send_escapes_to_the_terminal(tmp_path):
    text = sample("four-bar").to_toml().replace("Four-bar", "\\u001b[2J [red]")
    (tmp_path / "a.toml").write_text(text)
    shown = analyze(tmp_path / "a.toml")
    assert "\x1b" not in shown
    assert "[red]" in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["jansn"], "did you mean 'jansen'"),
        (["jansen", "--steps", 0], "--steps"),
        (["jansen", "--steps", 100_001], "100,000"),
        (["jansen", "--at", "nan"], "--at"),
        (["jansen", "--json", "--csv"], "cannot be combined"),
        (["watt", "--at", 100], "cannot reach 100 deg"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        analyze(*arguments)

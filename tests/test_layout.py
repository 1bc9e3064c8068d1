"""The shape of the project: small folders, and built-in labs that an author can copy."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MOST_ENTRIES = 14


def test_a_folders_listing_fits_in_the_head():
    for package in (ROOT / "vlab").rglob("__init__.py"):
        entries = {path.name for path in package.parent.iterdir() if path.name[0] not in "_."} - {"py.typed"}
        assert len(entries) <= MOST_ENTRIES, package.parent


@pytest.mark.parametrize(("folder", "public"), [("exercises", "vlab.authoring"), ("solutions", "vlab.hand")])
def test_the_built_in_labs_use_public_names_only(folder, public):
    used = set()
    for path in (ROOT / folder).glob("*/*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                used |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                used |= {f"{node.module}.{alias.name}" for alias in node.names}
    offered = {f"{public}.{name}" for name in __import__(public, fromlist=["__all__"]).__all__}
    assert set() < {name for name in used if name.startswith("vlab")} <= offered

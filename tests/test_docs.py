"""The examples in the docs run, and their links lead somewhere."""

import re
import runpy
import sys
import tomllib
import types
from pathlib import Path

import pytest

import axode
from axode.catalog import KINDS, Kind
from axode.design.sources import template_paths
from oracles.files import assert_sound

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_designs_pass_and_links_resolve(page):
    for text in blocks(page, "toml"):
        assert axode.check(tomllib.loads(text)).ok
    for target in re.findall(r'(?:\]\(|src=")(?!http)([^)"#]+)', page.read_text("utf-8")):
        assert (page.parent / target).exists()


def test_readme_commands(command):
    lines = "".join(blocks(ROOT / "README.md", "sh")).splitlines()
    commands = [line.partition("#")[0].split()[1:] for line in lines if line.startswith("axode")]
    assert commands and all(command(*words).returncode == 0 for words in commands)
    assert set(runpy.run_path(ROOT / "run.py")["DEMOS"]) <= axode.templates().keys()


def test_python_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("".join(blocks(ROOT / "docs" / "python.md", "python")), {})
    assert (tmp_path / "parts" / "rack" / "rack.dxf").exists()


def test_adding_a_kind(built, monkeypatch):
    module = types.ModuleType("axode.gears.cam")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    exec(blocks(ROOT / "docs" / "architecture.md", "python")[0], vars(module))
    monkeypatch.setitem(KINDS, "cam", Kind("cam", "gears.cam", "Cam", "An eccentric cam."))
    folder = built("cam", "step,stl,dxf", diameter=40)
    assert_sound(folder)
    assert folder.design["lift"] == 8


def test_templates_explain_each_key():
    for path in template_paths().values():
        lines = path.read_text("utf-8").splitlines()
        first_uses = {re.split(r"[ .]", line)[0]: line for line in lines[:0:-1]}
        assert lines[0].startswith("# ") and all(" # " in line for line in first_uses.values()), (
            path
        )

"""Installed outside the checkout, the package has its templates, and builds every kind."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import axode

ROOT = Path(__file__).parents[1]
PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")

BUILD_ALL = """
import sys, axode
assert axode.__file__.startswith(sys.argv[1]), axode.__file__
print(*axode.templates())
for name in sys.argv[2:]:
    assert axode.build(name, formats="dxf").ok
"""


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_copy_builds_its_templates(tmp_path, source):
    copy, site = tmp_path / "copy", tmp_path / "site"

    def run(*words, cwd=tmp_path, **options):
        return subprocess.run(words, cwd=cwd, check=True, **options)

    for name in ("pipeline", "templates"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    if source == "wheel":
        run(*PIP, "wheel", *OFFLINE, copy)
        (target,) = tmp_path.glob("*.whl")
    else:
        if not shutil.which("git"):
            pytest.skip("git is not installed")
        identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
        for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "copy"]):
            run("git", *identity, *words, cwd=copy)
        target = f"git+{copy.as_uri()}"
    run(*PIP, "install", *OFFLINE, "--target", site, target)
    (copy / "templates").rename(copy / "gone")
    environment = os.environ | {"PYTHONPATH": str(site)}
    kinds = list(axode.kinds()) if source == "wheel" else ["spur"]
    done = run(
        sys.executable,
        "-c",
        BUILD_ALL,
        site,
        *kinds,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.stdout.split() == list(axode.templates())
    assert {path.name for path in (tmp_path / "outputs").iterdir()} == set(kinds)

"""Set up a virtual environment on first use, then run a task or Axode itself in it.

python3 run.py demo        build three designs into outputs/
python3 run.py test        run the tests; further arguments go to pytest
python3 run.py lint        ruff, mypy and import-linter
python3 run.py benchmark   compare speed with other generators
python3 run.py view ...    design on a local page
python3 run.py build ...   anything else goes to the `axode` command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
SCRIPTS = ROOT / ".venv" / ("Scripts" if os.name == "nt" else "bin")
DEMOS = ("hyperboloidal-pair", "herringbone", "plantigrade")


def run(program: str, *arguments: str, cwd: Path | None = ROOT) -> None:
    if status := subprocess.call([str(SCRIPTS / program), *arguments], cwd=cwd):
        sys.exit(status)


def set_up() -> None:
    """Install again only when the requirements have changed."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest, stamp = hashlib.sha256(wanted).hexdigest(), SCRIPTS.parent / "axode-installed"
    if stamp.exists() and stamp.read_text() == digest:
        return
    print("Installing into .venv. This happens once and takes about 2 GB.", flush=True)
    if not SCRIPTS.exists():
        venv.create(SCRIPTS.parent, with_pip=True, symlinks=os.name != "nt")
    run("python", "-m", "pip", "install", "-q", "-c", "constraints.txt", "-e", ".[dev]")
    stamp.write_text(digest)


def main(task: str = "", *arguments: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script runs before anything is installed
        sys.exit("Axode needs Python 3.11 or later.")
    if not task:
        sys.exit(__doc__)
    set_up()
    if task == "demo":
        for design in DEMOS:
            run("axode", "build", design, *arguments, cwd=None)
    elif task == "test":
        # The workers fill the cores, so NumPy's own threads would only compete with them.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        run("pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal", *arguments)
    elif task == "lint":
        run("ruff", "check", ".")
        run("ruff", "format", "--check", ".")
        run("mypy")
        run("lint-imports")
    elif task == "benchmark":
        run("python", "tests/benchmarks/compare.py", *arguments)
    else:
        run("axode", task, *arguments, cwd=None)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Running whole processes, and taking their time and memory."""

import os
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
PEER_VENV = HERE.parents[1] / ".venv-peers"
PEERS = ("py-gearworks", "bd-warehouse")
ROUNDS = 7

# Both sides keep their bytecode; the first, untimed round writes it.
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"
}


def peer_python():
    python = PEER_VENV / "bin" / "python"
    if not python.exists():
        venv.create(PEER_VENV, with_pip=True, symlinks=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "-r", HERE / "peers.txt"], check=True)
    return python


class Run(NamedTuple):
    seconds: float
    megabytes: float
    printed: str


def measure(command, writes=(), status=0):
    """One process, run in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        errors = subprocess.DEVNULL if status else None
        with subprocess.Popen(
            command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as child:
            printed = child.stdout.read()
            _, code, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(code)
        seconds = time.perf_counter() - start
        written = {path.suffix for path in Path(folder).rglob("*")}
        if child.returncode != status or not written.issuperset(writes):
            sys.exit(f"This did not do its job: {command}")
    return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6, printed)


def in_turns(commands, writes, count=ROUNDS):
    """Taking turns spreads any drift of the machine over all. The first round is not counted."""
    rounds = [[measure(each, writes) for each in commands.values()] for _ in range(count + 1)]
    return dict(zip(commands, zip(*rounds[1:], strict=True), strict=True))

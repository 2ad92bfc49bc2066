import signal
import subprocess
import sys

import pytest

import axode
from oracles.files import Folder

# A shell starts a background job with Ctrl-C ignored, and the tests' own processes would inherit
# that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def built(tmp_path):
    """Build a design that passes its checks, and open the written folder."""

    def build(design, formats="stl", **keys):
        result = axode.build(design, out=tmp_path, formats=formats, **keys)
        assert result.ok, [check.message for check in result.checks if check.status == "fail"]
        return Folder(result.folder)

    return build


@pytest.fixture
def command(tmp_path):
    """Run the real command line in an empty folder."""

    def run(*arguments, before=""):
        script = f"{before}\nfrom axode.cli.app import main\nmain()"
        done = subprocess.run(
            [sys.executable, "-c", script, *map(str, arguments)],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
        )
        assert "Traceback" not in done.stderr
        return done

    return run

"""Run the command line as a real process."""

import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent


def start(*arguments):
    command = [sys.executable, "-m", "seqgen", *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def wait_until(condition):
    """Poll; the deadline only keeps a broken test from hanging."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)

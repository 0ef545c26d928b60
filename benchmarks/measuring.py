"""Time a command, and take its peak memory."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import NamedTuple

AUDIT = [sys.executable, "-m", "auditor"]


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # of the largest process
    output: str


def megabytes(maxrss: int) -> float:
    return maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def measure(command: Sequence[str | os.PathLike[str]]) -> Run:
    """Exit code 1 stands for findings in all the tools measured; any other failure ends the benchmark."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    if child.returncode != 0 and not (child.returncode == 1 and text):
        sys.exit(f"{command[0]} failed with exit code {child.returncode}.")
    return Run(seconds, usage.ru_utime + usage.ru_stime, megabytes(usage.ru_maxrss), text)

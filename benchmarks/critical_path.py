"""How long `check` would take on two free cores, in floors, worked out from CPU times so that a busy machine will do.

The floor is the time that libyaml takes to hand Python the events of the same files. Linux only.
"""

import argparse
import gc
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from itertools import cycle
from pathlib import Path
from statistics import mean

from _ruamel_yaml import CParser

# Notes the CPU time of the main process at its first fork and when it has heard from its workers.
_WATCHED = """
import json, os, sys, time
marks, notes, fork, waitpid = {}, sys.argv.pop(1), os.fork, os.waitpid
def forked():
    marks.setdefault("before", time.process_time())
    return fork()
def waited(*arguments):
    result = waitpid(*arguments)
    marks.update(joined=time.process_time(), workers=sum(os.times()[2:4]))
    with open(notes, "w") as file:
        json.dump(marks, file)
    return result
os.fork, os.waitpid = forked, waited
from auditor.cli.main import main
main()
"""


def floor_beside(child: subprocess.Popen[bytes], folders: list[Path]) -> float:
    """Parses now and then while the child runs, and so on a machine that is just as busy."""
    files = [path for folder in folders for path in folder.rglob("*.rul")]
    seconds: dict[Path, list[float]] = defaultdict(list)
    for path in cycle(files):
        if len(seconds) == len(files) and child.poll() is not None:
            break
        start = time.process_time()
        parser = CParser(path.read_bytes())
        while parser.get_event() is not None:
            pass
        seconds[path].append(time.process_time() - start)
        time.sleep(seconds[path][-1] * 3)
    return sum(map(mean, seconds.values()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `check`.")
    parser.add_argument("mod", type=Path)
    parser.add_argument("--master", type=Path, action="append", default=[], help="counts for the floor too")
    parser.add_argument("--findings", type=Path, help="keep the findings in this JSON file")
    arguments, others = parser.parse_known_args()
    gc.disable()
    with tempfile.TemporaryDirectory() as scratch:
        notes, findings = Path(scratch, "marks.json"), arguments.findings or Path(scratch, "findings.json")
        command = [sys.executable, "-c", _WATCHED, notes, "check", arguments.mod, "--output", findings, *others]
        floor = floor_beside(subprocess.Popen(command), [*arguments.master, arguments.mod])
        if not notes.exists():
            sys.exit("No worker was started: the mod is small, there is one core, or the audit failed.")
        marks = {name: seconds / floor for name, seconds in json.loads(notes.read_text()).items()}
    own, workers = marks["joined"] - marks["before"], marks["workers"]
    after = sum(os.times()[2:4]) / floor - workers - marks["joined"]
    path = marks["before"] + max(own, (own + workers) / 2) + after
    print(
        f"floor {floor:.2f} s; start and load {marks['before']:.2f}; rules {own:.2f}, in workers {workers:.2f}; ",
        end="",
    )
    print(f"findings and exit {after:.2f}; critical path {path:.2f}")


if __name__ == "__main__":
    main()

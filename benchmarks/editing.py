"""How soon the findings are back after a one-line edit in a mod's largest ruleset, and what many edits do to memory.

python benchmarks/editing.py MOD --game DIR [--edits 200]

The edits are unsaved text, as from an editor: no file is written. Times are CPU seconds, in multiples of the floor:
the time that libyaml needs merely to read all the mod's rulesets.
"""

import argparse
import gc
import random
import re
import resource
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from _ruamel_yaml import CParser
from measuring import megabytes

from auditor import api
from auditor.lint.registry import Needs
from auditor.live.session import Session

NUMBER = re.compile(r"(\d+)\s*$")
NAME = re.compile(r"[ _][A-Z]{3,}$")
KEY = re.compile(r"^ +\w+: [^&]")


def floor(files: list[Path]) -> float:
    start = time.process_time()
    for file in files:
        reader = CParser(file.read_bytes())
        while reader.get_event() is not None:
            pass
    return time.process_time() - start


def edits(lines: list[str], chance: random.Random) -> Iterator[tuple[str, str]]:
    """Change `lines` at a line drawn at random, again and again. Gives the kind of each edit, and its line."""

    def draw(pattern: re.Pattern[str]) -> int:
        return chance.choice([at for at, line in enumerate(lines) if pattern.search(line)])

    while True:
        at = draw(NUMBER)
        lines[at] = NUMBER.sub(lambda number: str(int(number[1]) + 1), lines[at])
        yield "change a number", lines[at]
        at = draw(NAME)
        lines[at] += "X"
        yield "change a name", lines[at]
        at = draw(KEY)
        line = lines.pop(at)
        yield "remove a line", line
        lines.insert(at, line)
        yield "add a line", line


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mod", type=Path)
    parser.add_argument("--game", type=Path)
    parser.add_argument("--edits", type=int, default=200)
    arguments = parser.parse_args()
    gc.set_threshold(100_000, 50, 1_000)  # as the command line does
    files = sorted(arguments.mod.rglob("*.rul"), key=lambda file: file.stat().st_size)
    unit = statistics.median(floor(files) for _ in range(3))
    lines = files[-1].read_text(encoding="utf-8-sig", errors="replace").split("\n")
    session = Session(partial(api.load, arguments.mod, arguments.game), [arguments.mod])
    start = time.process_time()
    session.update()
    session.check(damage=False)
    print(f"The floor is {unit:.2f} s, and the first run took {(time.process_time() - start) / unit:.1f} floors.")
    session.tidy_up()
    times = defaultdict(list)
    for number, (kind, line) in zip(range(1, arguments.edits + 1), edits(lines, random.Random(1)), strict=False):
        texts, start = {files[-1]: "\n".join(lines)}, time.process_time()
        session.update(texts, look_at_disk=False)
        session.check(Needs.ONE_FILE, damage=False)
        own = (time.process_time() - start) / unit
        session.check(damage=False)
        times[kind].append((own, (time.process_time() - start) / unit))
        session.tidy_up()
        print(f"{own:5.2f} {times[kind][-1][1]:5.2f}  {kind:16} {line.strip()[:60]}", flush=True)
        if number % 20 == 0:
            peak = megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
            print(f"{number:4} edits: peak {peak:.0f} MB, {sys.getallocatedblocks():,} objects", flush=True)
    print("\n| Edit | Own file: median | slowest | All but the matrix: median | slowest |")
    times["all"] = [pair for pairs in times.values() for pair in pairs]
    for kind, pairs in times.items():
        figures = (f"{how(column):.2f}" for column in zip(*pairs, strict=True) for how in (statistics.median, max))
        print(f"| {kind} | {' | '.join(figures)} |")


if __name__ == "__main__":
    main()

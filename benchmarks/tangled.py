"""Show that `check` ends, and says what it left unjudged, however much work a mod's scripts pile up."""

import argparse
import json
import tempfile
from pathlib import Path

from measuring import AUDIT, measure
from tabulate import tabulate
from tangled_mod import PILES, write_tangled_mod

HEADERS = ["pile", "size", "million cells", "attacks unjudged", "CPU s", "peak MB"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=float, nargs="+", default=[1, 10], help="in multiples of ROSIGMA")
    parser.add_argument("--piles", nargs="+", choices=PILES, default=PILES)
    arguments = parser.parse_args()
    rows = []
    for size in arguments.sizes:
        for pile in arguments.piles:
            with tempfile.TemporaryDirectory() as folder:
                write_tangled_mod(mod := Path(folder, "tangled"), pile, size)
                run = measure([*AUDIT, "check", mod, "--format", "json"])
            summary = json.loads(run.output)["summary"]
            rows.append([pile, size, summary["cells"] / 1e6, summary["unjudged"], run.cpu_seconds, run.megabytes])
    print(tabulate(rows, HEADERS, "github", floatfmt=".0f"))


if __name__ == "__main__":
    main()

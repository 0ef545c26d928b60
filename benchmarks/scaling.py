"""Show that lint grows in step with the input, and the matrix with its cells while its memory stays bounded."""

import argparse
import json
import resource
import sys
import tempfile
import time
from pathlib import Path

from generated import FIRST_ARMORS, write_mod
from measuring import AUDIT, measure, megabytes
from tabulate import tabulate

LINT_HEADERS = ["size", "MB of rulesets", "findings", "wall s", "CPU s", "peak MB", "CPU s per MB", "peak per MB"]
MATRIX_HEADERS = ["size", "million cells", "CPU s", "CPU s per million", "MB after loading", "MB added by the matrix"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=float, nargs="+", default=[1, 10], help="in multiples of The X-Com Files")
    parser.add_argument("--matrix-of", type=Path, help=argparse.SUPPRESS)  # how this script calls itself
    arguments = parser.parse_args()
    if arguments.matrix_of:
        print(json.dumps(matrix_row(arguments.matrix_of)))
        return
    lint, matrix = [], []
    for size in arguments.sizes:
        with tempfile.TemporaryDirectory() as folder:
            mod = Path(folder, "generated")
            write_mod(mod, size)
            lint.append([size, *lint_row(mod)])
            matrix.append([size, *json.loads(measure([sys.executable, __file__, "--matrix-of", mod]).output)])
    print(tabulate(lint, LINT_HEADERS, "github", floatfmt=".2f"), end="\n\n")
    print(tabulate(matrix, MATRIX_HEADERS, "github", floatfmt=".2f"))


def lint_row(mod: Path) -> list[float]:
    size = sum(path.stat().st_size for path in mod.iterdir()) / 1e6
    run = measure([*AUDIT, "check", mod, "--no-damage", "--format", "json"])
    counts = json.loads(run.output)["summary"]
    findings = counts["errors"] + counts["warnings"] + counts["notes"]
    return [size, findings, run.seconds, run.cpu_seconds, run.megabytes, run.cpu_seconds / size, run.megabytes / size]


def matrix_row(mod: Path) -> list[float]:
    """Every attack against a fixed number of armors, so that the cells grow as the mod does."""
    from auditor import api  # only in the child, whose peak memory would otherwise start at this process's

    matrix = api.matrix(api.load(mod), api.Selection(armors=(FIRST_ARMORS,)), figures=["health", "stun"])
    loaded, start = _peak(), time.process_time()
    cells = sum(row.figures["health"].size for row in matrix.rows()) / 1e6
    seconds = time.process_time() - start
    return [cells, seconds, seconds / cells, loaded, _peak() - loaded]


def _peak() -> float:
    return megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)


if __name__ == "__main__":
    main()

"""Install the project into `.venv` and run one task there. Needs nothing but Python.

python dev.py example   audit the example mod
python dev.py test      run the tests; further arguments go to pytest
python dev.py lint      run ruff and mypy
python dev.py rules     write docs/rules.md from the pages in rules/
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# For each task: what pip installs, and the modules to run.
TASKS = {
    "example": (".", [["auditor", "check", "examples/frontier"]]),
    "test": (".[test]", [["pytest", "--numprocesses=auto"]]),
    "lint": (".[lint]", [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["mypy", "--platform=win32"]]),
    "rules": (".", [["docs.list_rules"]]),
}


def run(*module: str) -> None:
    status = subprocess.run([PYTHON, "-m", *module], cwd=ROOT, check=False).returncode
    if status:
        sys.exit(status)


def main(task: str = "", *extra: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before pip can say so
        sys.exit("oxce-auditor needs Python 3.11 or newer.")
    if task not in TASKS:
        sys.exit(__doc__)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    requirement, commands = TASKS[task]
    run("pip", "install", "--quiet", "--disable-pip-version-check", "--editable", requirement)
    for command in commands:
        run(*command, *extra)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Install the project into `.venv` and run one task there. Needs nothing but Python.

python dev.py example   audit the example mods
python dev.py test      run the tests; further arguments go to pytest
python dev.py lint      run ruff, mypy and import-linter
python dev.py rules     write docs/rules.md from the pages in rules/
python dev.py wine      run the tests with a Python for Windows, under Wine; further arguments go to pytest
python dev.py download  build the download for Windows into dist/
python dev.py vscode    pack the VS Code extension into editors/vscode/*.vsix; needs Node.js
"""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
TOOLS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = TOOLS / ("python.exe" if os.name == "nt" else "python")

# For each task: what pip installs, and the commands to run.
TASKS = {
    "example": (".", ["python -m auditor check examples/frontier examples/frontier-war"]),
    "test": (".[test]", ["python -m pytest --numprocesses=auto"]),
    "lint": (".[lint]", ["ruff check", "ruff format --check", "mypy", "mypy --platform=win32", "lint-imports"]),
    "rules": (".", ["python -m docs.list_rules"]),
    "wine": (".[windows]", ["python -m windows.wine_tests"]),
    "download": (".[windows]", ["python -m windows.download"]),
}


def run(command: str, *extra: str) -> None:
    tool, *arguments = command.split()
    status = subprocess.run([TOOLS / tool, *arguments, *extra], cwd=ROOT, check=False).returncode
    if status:
        sys.exit(status)


def pack_extension() -> None:
    npm = shutil.which("npm") or sys.exit("This needs npm, which comes with Node.js.")
    for command in ("install", "run package"):
        if status := subprocess.run([npm, *command.split()], cwd=ROOT / "editors/vscode", check=False).returncode:
            sys.exit(status)


def main(task: str = "", *extra: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before pip can say so
        sys.exit("oxce-auditor needs Python 3.11 or newer.")
    if task == "vscode":
        pack_extension()
        return
    if task not in TASKS:
        sys.exit(__doc__)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    requirement, commands = TASKS[task]
    run("python -m pip install --quiet --disable-pip-version-check --editable", requirement)
    run("python -m compileall -q auditor")  # pip does this only for an ordinary install
    for command in commands:
        run(command, *extra)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Running the product as a program of its own."""

import subprocess
import sys

import pytest

from auditor import api

needs_windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows, or `python dev.py wine`")


def audit(*arguments, folder=None):
    command = [sys.executable, "-m", "auditor", *arguments]
    return subprocess.run(command, cwd=folder, input="", capture_output=True, encoding="utf-8")


def findings_of(mod):
    return api.check(api.load(mod), damage=False).findings


def contents_of(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}

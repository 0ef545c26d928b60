"""Small mods from inline text, and ways to run the product on them."""

import tempfile
from functools import cache
from pathlib import Path
from textwrap import dedent

import pytest
from click.testing import CliRunner

from auditor.checks.collection import all_rules
from auditor.cli.main import cli
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs
from auditor.lint.reporting import to_findings
from auditor.lint.runner import find_problems
from auditor.queries.checking import rules_to_run
from auditor.ruleset.load import load_ruleset
from auditor.settings import Settings

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs the real mods and engine results in ../shared")

METADATA = "id: example\nisMaster: true\n"


def write_mod(folder, files):
    """Write a master mod. `files` is the text of `example.rul`, or maps paths to text or bytes."""
    files = {"metadata.yml": METADATA} | ({"example.rul": files} if isinstance(files, str | bytes) else files)
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        if content is not None:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(
                content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode()
            )
    return folder


_scratch = tempfile.TemporaryDirectory()  # outlives each load, since language files are read on demand


def load(files):
    return load_ruleset([write_mod(Path(tempfile.mkdtemp(dir=_scratch.name), "example"), files)])


@cache
def needs_matrix(name):
    return any(rule.name == name and rule.needs == Needs.MATRIX and not rule.is_part for rule in rules_to_run())


def run_checks(audit, damage=True):
    return to_findings(audit, find_problems(audit, all_rules(matrix=damage)))


def lint(files, rule=None, damage=False, masters=False, **settings):
    findings = run_checks(Audit(load(files), Settings(**settings), masters), damage)
    return [finding for finding in findings if rule in (None, finding.rule)]


def run(*argv):
    return CliRunner().invoke(cli, [str(word) for word in argv], catch_exceptions=False)

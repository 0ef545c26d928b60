"""The name of a rule that another has replaced keeps working."""

import json

import pytest

from auditor import api
from auditor.lint import catalog
from tests.support import run, write_mod

TYPO = "items:\n  - type: A\n    wieght: 1"


@pytest.fixture(autouse=True)
def former_name(monkeypatch):
    monkeypatch.setattr(catalog, "former_names", lambda: {"strange-key": "unknown-key"})


def rules_left(mod):
    findings = api.check(api.load(mod), damage=False).findings
    return [finding.rule for finding in findings if finding.rule.endswith(("-key", "-ignore"))]


@pytest.mark.parametrize("name", ["strange-key", '"strange-*"'])
def test_in_the_configuration(tmp_path, name):
    config = f'[rules]\n{name} = "off"\n[thresholds.strange-key]\nratio = 3\n'
    assert rules_left(write_mod(tmp_path, {"a.rul": TYPO, "oxce-audit.toml": config})) == []


def test_in_a_comment(tmp_path):
    assert rules_left(write_mod(tmp_path, f"{TYPO}  # oxce-audit: ignore[strange-key]")) == []


def test_in_a_baseline(tmp_path):
    assert rules_left(write_mod(tmp_path, TYPO)) == ["unknown-key"]
    record = {"rule": "strange-key", "section": "items", "entry": "A", "key": "wieght", "text": "wieght"}
    (tmp_path / "oxce-audit-baseline.json").write_text(json.dumps({"version": 1, "findings": [record]}))
    assert rules_left(tmp_path) == []


def test_in_explain():
    assert run("explain", "strange-key").stdout.startswith("# unknown-key")

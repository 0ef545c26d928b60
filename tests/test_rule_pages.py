"""Every page in `rules/` is complete, and its examples do what it says."""

import re

import pytest

from auditor import api, catalog
from auditor.findings import SEVERITIES
from tests.support import write_mod

BLOCK = re.compile(r"^```\w+(?: file=(\S+))?(?: encoding=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
every_rule = pytest.mark.parametrize("name", catalog.rule_names())


def findings_of(name, heading, folder):
    part = catalog.rule(name).page.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    files = {file or "example.rul": text.encode(encoding or "utf-8") for file, encoding, text in BLOCK.findall(part)}
    assert files
    if "metadata.yaml" in files:
        files["metadata.yml"] = None
    mod = api.load([write_mod(folder / "example", files)])
    return api.check(mod, damage=catalog.rule(name).needs_damage).findings


@every_rule
def test_page_has_the_common_form(name):
    rule = catalog.rule(name)
    assert rule.page.startswith(f"# {name}\n\n")
    assert rule.severity in SEVERITIES
    assert re.findall(r"^## (.+)", rule.page, re.MULTILINE) == ["What the game does", "Bad", "Good"]


@every_rule
def test_bad_example_is_found(name, tmp_path):
    assert name in {finding.rule for finding in findings_of(name, "Bad", tmp_path)}


@every_rule
def test_good_example_passes(name, tmp_path):
    findings = findings_of(name, "Good", tmp_path)
    assert [finding.message for finding in findings if finding.rule == name or finding.severity == "error"] == []

"""Every page in `rules/` is complete, and its examples do what it says.

A fence may give `file=NAME`, then `encoding=NAME` or `link=TARGET`. By default it holds `example.rul` in UTF-8.
Maps, routes and tile sets are described in YAML, which `quarry` turns into files; `studio` does that for art and zips.
"""

import ast
import re

import pytest

from auditor import api
from auditor.findings import EFFECTS, SEVERITIES
from auditor.lint import catalog
from tests import quarry, studio
from tests.disk import make_link
from tests.support import ROOT, needs_matrix, write_mod

BLOCK = re.compile(r"^```\w+(?: file=(\S+))?(?: encoding=(\S+))?(?: link=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
every_rule = pytest.mark.parametrize("name", catalog.rule_names())


def findings_of(name, heading, folder):
    part = catalog.page(name).text.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    blocks = BLOCK.findall(part)
    assert blocks
    files = {file or "example.rul": text.encode(code or "utf-8") for file, code, link, text in blocks if not link}
    if "metadata.yaml" in files:
        files["metadata.yml"] = None
    packing = files.pop("example.zip", None)
    mod = write_mod(folder / "example", quarry.with_described_files(studio.with_described_art(files)))
    for file, _, target, _ in blocks:
        if target:
            make_link(mod / file, target)
    if packing:
        mod = studio.described_zip(mod, packing.decode())
    return api.check(api.load([mod]), damage=needs_matrix(name)).findings


@every_rule
def test_page_has_the_common_form(name):
    rule = catalog.page(name)
    assert rule.text.startswith(f"# {name}\n\n")
    assert (rule.severity in SEVERITIES, rule.effect in EFFECTS) == (True, True)
    assert re.fullmatch(r"none|`.+`", rule.engine)
    assert re.findall(r"^## (.+)", rule.text, re.MULTILINE) == ["What the game does", "Bad", "Good"]


@every_rule
def test_bad_example_is_found(name, tmp_path):
    findings = findings_of(name, "Bad", tmp_path)
    assert name in {finding.rule for finding in findings}
    for finding in findings:
        if finding.fix:
            assert ("safe" if finding.fix.safe else "unsafe") in re.findall(r"\w+", catalog.page(finding.rule).fix)[:3]


@every_rule
def test_good_example_passes(name, tmp_path):
    findings = findings_of(name, "Good", tmp_path)
    assert [finding.message for finding in findings if finding.rule == name or finding.severity == "error"] == []


def rule_expressions(tree):
    """What the source hands to `Problem`, or keeps under the name `rule`."""
    for node in ast.walk(tree):
        match node:
            case ast.keyword("rule", rule) | ast.Assign([ast.Name("rule")], rule):
                yield rule


def texts_of(expression):
    if isinstance(expression, ast.IfExp):
        return texts_of(expression.body) | texts_of(expression.orelse)
    return {expression.value} if isinstance(expression, ast.Constant) and isinstance(expression.value, str) else set()


def test_every_rule_that_the_source_names_has_a_page():
    trees = [ast.parse(path.read_bytes()) for path in (ROOT / "auditor").rglob("*.py")]
    named = {text for tree in trees for expression in rule_expressions(tree) for text in texts_of(expression)}
    assert {"wrong-type", "limit-exceeded", "missing-key"} <= named
    assert named - set(catalog.rule_names()) == set()

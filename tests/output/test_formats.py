import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import jsonschema
import pytest
from markdown_it import MarkdownIt

from tests.repositories import commit
from tests.support import SHARED, needs_shared, run, write_mod

FORMATS = ("text", "json", "concise", "github", "sarif", "junit", "markdown")
FILE = "mods/mine/Ruleset/my items, é.rul"
RULESET = "items:\n  - type: STR_COIN\n    luck: 1\n    weight: 1\n    weight: 2\n    power: lots\n"
HOSTILE = r"""
items:
  - type: "\n::error::A\e[2J</testcase><img src=x>|"
    "\r\n::stop-commands::x ##[error] `<b>` ]]> [a](b) 100% \x01\u202e": 1
"""


@pytest.fixture
def mod(tmp_path, monkeypatch):
    folder = write_mod(tmp_path / "mods/mine", {"Ruleset/my items, é.rul": RULESET})
    (folder / "oxce-audit.toml").write_text(
        "[rules]\n'*' = 'off'\nunknown-key = 'note'\nduplicate-key = 'on'\nwrong-type = 'on'"
    )
    commit(tmp_path)
    monkeypatch.chdir(folder)
    return folder


def output(name, *flags):
    return run("check", "--no-damage", "--format", name, *flags).stdout


def test_concise(mod):
    lines = output("concise").splitlines()
    assert lines[0] == f"{FILE}:3:5: note[unknown-key] The game does not read `luck` in `items`. [misbehaves]"
    assert [line.split(": ")[0] for line in lines[1:]] == [f"{FILE}:5:5", f"{FILE}:6:12"]


def test_github_is_chosen_inside_actions_and_puts_errors_first(mod, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    lines = run("check", "--no-damage").stdout.splitlines()
    place = "file=mods/mine/Ruleset/my items%2C é.rul,line=6,col=12,endColumn=16"
    assert lines[0].startswith(f"::error {place},title=wrong-type [stops-loading]::{FILE}:6:12: ")
    assert [line.split()[0] for line in lines] == ["::error", "::warning", "::notice", "1"]
    assert not output("text").startswith("::")


def test_sarif_has_rule_pages_places_and_fingerprints_that_survive_moved_lines(mod):
    (before,) = json.loads(output("sarif"))["runs"]
    write_mod(mod, {"Ruleset/my items, é.rul": "# moved\n" + RULESET})
    (after,) = json.loads(output("sarif"))["runs"]
    result = before["results"][1]
    assert before["tool"]["driver"]["rules"][result["ruleIndex"]]["help"]["markdown"].startswith("# duplicate-key")
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "mods/mine/Ruleset/my%20items%2C%20%C3%A9.rul"},
        "region": {"startLine": 5, "startColumn": 5, "endColumn": 11},
    }
    assert result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"] == 4
    prints = [[each["partialFingerprints"]["oxceAudit/v1"] for each in log["results"]] for log in (before, after)]
    assert (prints[0], len(set(prints[0]))) == (prints[1], 3)
    assert [each["partialFingerprints"]["primaryLocationLineHash"] for each in after["results"]] == prints[0]


@needs_shared
@pytest.mark.parametrize("ruleset", [RULESET, HOSTILE, ""], ids=["plain", "hostile", "clean"])
def test_sarif_follows_the_official_schema(mod, ruleset):
    write_mod(mod, {"Ruleset/my items, é.rul": ruleset})
    schema = json.loads((SHARED / "sarif-schema-2.1.0.json").read_text(encoding="utf-8"))
    validator = jsonschema.validators.validator_for(schema)(schema, format_checker=jsonschema.FormatChecker())
    assert list(validator.iter_errors(json.loads(output("sarif")))) == []


@pytest.mark.parametrize(("fail_on", "failures"), [("error", 1), ("note", 3), ("never", 0)])
def test_junit_fails_what_the_exit_code_fails(mod, fail_on, failures):
    root = ElementTree.fromstring(output("junit", "--fail-on", fail_on))
    assert [int(root.get(count)) for count in ("tests", "failures", "skipped")] == [3, failures, 3 - failures]
    assert {case.get("file") for case in root.iter("testcase")} == {FILE}


def test_a_clean_mod_passes_in_every_format(mod):
    write_mod(mod, {"Ruleset/my items, é.rul": ""})
    assert ElementTree.fromstring(output("junit")).get("tests") == "1"
    assert (output("concise"), output("markdown")) == ("", "## oxce-audit: no findings\n")


def test_markdown_stays_short_and_counts_the_rest(mod):
    write_mod(mod, {"many.rul": "items:\n" + "".join(f"  - type: STR_{n}\n    luck{n}: 1\n" for n in range(500))})
    lines = output("markdown").splitlines()
    assert lines[0] == "## oxce-audit: 1 error, 1 warning, 501 notes"
    assert lines[9].startswith(f"| stops-loading | error | `{FILE}:6` | `STR_COIN` | `wrong-type` | ")
    assert {"499 more not shown.", "| misbehaves | note | `unknown-key` | 501 |"} <= set(lines)


@pytest.mark.parametrize("name", FORMATS)
def test_text_from_a_mod_stays_text(mod, name):
    write_mod(mod, {"Ruleset/my items, é.rul": HOSTILE})
    printed = output(name, "--notes")
    assert "stop-commands" in printed
    assert not set("\x1b\r\x01\u202e") & set(printed)
    assert "##[" not in printed
    assert sum(line.lstrip().startswith("::") for line in printed.splitlines()) == (name == "github")
    if name == "json":
        assert "##[error]" in json.loads(printed)["findings"][0]["key"]
    if name == "junit":
        assert len(list(ElementTree.fromstring(printed).iter("testcase"))) == 1
    if name == "markdown":
        html = MarkdownIt().enable("table").render(printed)
        assert (html.count("<td>"), "<img" in html, "<b>" in html, "<a " in html) == (10, False, False, False)


def test_saved_files_are_the_same_from_run_to_run_and_from_any_folder(mod, tmp_path):
    def saved(seed, folder):
        flags = [word for name in FORMATS[2:] for word in ("--save", name, tmp_path / name)]
        command = [sys.executable, "-m", "auditor", "check", os.path.relpath(mod, folder), "--no-damage", *flags]
        subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONHASHSEED": seed}, capture_output=True)
        return [(tmp_path / name).read_text(encoding="utf-8") for name in FORMATS[2:]]

    assert saved("1", mod) == saved("2", tmp_path.parent) == [output(name) for name in FORMATS[2:]]

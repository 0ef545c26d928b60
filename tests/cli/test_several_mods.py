import json
import shutil
from xml.etree import ElementTree

import pytest

from auditor import api
from tests.repositories import commit
from tests.support import run, write_mod

TYPO = "items:\n  - type: STR_CRATE\n    wieght: 3\n"
ERROR = "items:\n  - type: STR_CRATE\n    weight: 4.0\n"


def mod(folder, metadata, rules):
    return write_mod(folder, {"metadata.yml": metadata, "a.rul": rules})


@pytest.fixture
def top(tmp_path, monkeypatch):
    top = tmp_path / "top"
    mod(top / "main/base", "isMaster: true", "items:\n  - {type: STR_CRATE, size: 1}\n")
    mod(top / "extras/one", "master: base", TYPO)
    mod(top / "extras/more/two", "master: base", TYPO)
    mod(top / "other", "isMaster: true", ERROR)
    monkeypatch.chdir(top)
    return top


def check(*arguments):
    result = run("check", "--no-damage", "--format=json", *arguments)
    document = json.loads(result.stdout)
    found = [(each["mod"], each["rule"]) for each in document["findings"] if each["severity"] != "note"]
    return found, document["summary"], result.exit_code


def test_each_mod_is_audited_into_one_document(top):
    found, summary, code = check()
    assert found == [("two", "unknown-key"), ("one", "unknown-key"), ("other", "wrong-type")]
    assert (summary["mods"], summary["files"], summary["errors"], code) == (4, 4, 1, 1)
    [log] = json.loads(run("check", "--format=sarif").stdout)["runs"]
    assert sum(each["ruleId"] == "unknown-key" for each in log["results"]) == 2
    assert ElementTree.fromstring(run("check", "--format=junit").stdout).get("failures") == "1"
    assert "4 files of 4 mods" in run("check").stdout


def test_each_mod_has_its_nearest_configuration_and_its_comments(top):
    (top / "oxce-audit.toml").write_text('fail-on = "never"')
    assert check()[2] == 0
    (top / "extras/one/oxce-audit.toml").write_text('fail-on = "warning"')
    assert check()[2] == 1
    (top / "extras/one/a.rul").write_text(TYPO.replace("3", "3 # oxce-audit: ignore[unknown-key]"))
    assert check()[2] == 0


def test_configuration_chooses_the_mods(top):
    (top / "oxce-audit.toml").write_text('mods = ["main/base", "extras/one"]')
    assert check()[0] == [("one", "unknown-key")]


def test_masters_fetched_into_the_folder_are_not_audited(top):
    mod(top / "fetched/big", "isMaster: true", ERROR)
    assert check("--mods-dir=fetched")[1]["mods"] == 4


@pytest.mark.parametrize("shared", [True, False])
def test_baseline_keeps_the_mods_apart(top, shared):
    commit(top, {"oxce-audit.toml": ""} if shared else {})
    run("check", "--no-damage", "--write-baseline")
    assert len(list(top.rglob("oxce-audit-baseline.json"))) == (1 if shared else 4)
    found, summary, code = check()
    assert (found, summary["fixed"], code) == ([], 0, 0)
    (top / "extras/one/a.rul").write_text("items: []")
    mod(top / "three", "master: base", TYPO)
    found, summary, _ = check()
    assert (found, summary["fixed"]) == ([("three", "unknown-key")], 1)
    run("check", "--no-damage", "--write-baseline", "extras/one")
    found, summary, _ = check()
    assert (found, summary["fixed"]) == ([("three", "unknown-key")], 0)


def test_fixes_reach_every_mod(top):
    (top / "extras/one/a.rul").write_text(ERROR)
    assert run("check", "--diff").stdout.count("+    weight: 4\n") == 2
    assert check("--fix")[::2] == ([("two", "unknown-key")], 0)


@pytest.mark.parametrize("against", ["HEAD", "../old"])
def test_diff_compares_each_mod_and_takes_a_new_one_as_new(top, against):
    shutil.copytree(top, top.parent / "old")
    commit(top)
    (top / "extras/one/a.rul").write_text("items: []")
    (top / "main/base/a.rul").write_text("items:\n  - {type: STR_CRATE, size: 2}\n")
    mod(top / "three", "master: base", TYPO)
    document = json.loads(run("diff", "--against", against, "--no-damage", "--format=json").stdout)
    assert [each["mod"] for each in document["new_findings"] if each["rule"] == "unknown-key"] == ["three"]
    assert [each["mod"] for each in document["fixed_findings"] if each["rule"] == "unknown-key"] == ["one"]
    assert [[value["key"] for value in each["values"]] for each in document["entries"]] == [["size"], ["wieght"]]


def test_other_commands_list_the_mods_or_take_the_only_one(top):
    result = run("show")
    assert (result.exit_code, "other, extras/one, main/base, extras/more/two" in result.stderr) == (2, True)
    assert api.load("main").ruleset.audited == {"base"}


def test_submod_inside_its_master(tmp_path):
    top = mod(tmp_path / "top", "isMaster: true", "items: []")
    mod(top / "submods/one", "master: top", "items:\n  - new: STR_CRATE\n    wieght: 3\n")
    assert sorted(rule for _, rule in check(top)[0]) == ["nested-mod", "unknown-key"]
    assert check(top / "submods/one")[0] == [("one", "unknown-key")]
    run("check", top, "--no-damage", "--write-baseline")
    found, summary, _ = check(top)
    assert (found, summary["fixed"]) == ([], 0)


def test_masters_in_a_circle_are_reported(tmp_path):
    mod(tmp_path / "hen", "isMaster: true\nmaster: egg", "items: []")
    mod(tmp_path / "egg", "isMaster: true\nmaster: hen", "items: []")
    assert check(tmp_path)[0] == [("egg", "bad-metadata"), ("hen", "bad-metadata")]


def test_zip_of_mods_that_do_not_go_together(tmp_path):
    for name in ("land", "sea"):
        mod(tmp_path / "pack" / name, "isMaster: true", TYPO)
    archive = shutil.make_archive(tmp_path / "both", "zip", tmp_path / "pack")
    assert check(archive)[0] == [("land", "unknown-key"), ("sea", "unknown-key")]

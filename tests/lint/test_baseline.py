import json
from pathlib import Path

import pytest

from tests.support import run, write_mod

COIN = "items:\n  - type: STR_COIN\n    luck: 1\n"
NAME = "oxce-audit-baseline.json"


@pytest.fixture
def mod(tmp_path):
    folder = write_mod(tmp_path / "mod", COIN)
    assert run("check", folder, "--no-damage", "--write-baseline").exit_code == 0
    return folder


def new(mod, *flags):
    findings = json.loads(run("check", mod, "--no-damage", "--format=json", *flags).stdout)["findings"]
    return [(finding["entry"], finding["line"]) for finding in findings if finding["severity"] != "note"]


def test_survives_moved_lines_files_and_line_ends(mod):
    (mod / "example.rul").unlink()
    write_mod(mod, {"Ruleset/moved.rul": b"# coins\r\nitems:\r\n- weight: 2\r\n  luck: 5\r\n  type: STR_COIN\r\n"})
    assert new(mod) == []
    assert new(mod, "--no-baseline") == [("STR_COIN", 4)]


def test_the_same_mistake_on_another_entry_is_new(mod):
    write_mod(mod, COIN + "  - type: STR_DIE\n    luck: 1\n")
    assert new(mod) == [("STR_DIE", 5)]


def test_a_repeat_is_new_and_is_told_from_the_accepted_one(mod):
    write_mod(mod, {"a.rul": "\n#\n" + COIN})
    assert new(mod) == [("STR_COIN", 4)]


def test_is_the_same_from_any_folder(mod, monkeypatch):
    written = (mod / NAME).read_bytes()
    monkeypatch.chdir(mod.rename(mod.with_name("renamed")))
    run("check", "--no-damage", "--write-baseline")
    assert Path(NAME).read_bytes() == written
    assert b"\r" not in written


def test_says_when_findings_are_fixed(mod):
    write_mod(mod, "items:\n  - type: STR_COIN\n")
    assert "1 finding no longer found" in run("check", mod, "--no-damage").stderr


def test_writing_without_the_master_keeps_what_could_not_be_checked(tmp_path):
    base = write_mod(tmp_path / "masters/example", COIN)
    files = {"metadata.yml": "id: mine\nmaster: example\n", "a.rul": "items:\n  - {type: A, requires: [STR_NO]}\n"}
    mod = write_mod(tmp_path / "mods/mine", files)
    assert new(mod, "--mods-dir", base.parent) == [("A", 2)]
    run("check", mod, "--write-baseline", "--mods-dir", base.parent)
    run("check", mod, "--write-baseline")
    assert new(mod, "--mods-dir", base.parent) == []


def test_the_configuration_may_name_it(tmp_path):
    mod = write_mod(tmp_path / "mod", {"example.rul": COIN, "oxce-audit.toml": "baseline = 'known.json'"})
    run("check", mod, "--no-damage", "--write-baseline")
    assert ((mod / "known.json").exists(), new(mod)) == (True, [])


def test_version_1_opens_for_ever(tmp_path):
    assert (
        new(write_mod(tmp_path / "mod", COIN), "--baseline", Path(__file__).with_name("baseline-version-1.json")) == []
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"version": 2}', "version 2, and this oxce-audit reads up to 1. Upgrade"),
        ('{\n<<<<<<< HEAD\n"version": 1}', f"{NAME}:2:1: This is not a baseline"),
        ("[]", "no `version`"),
        ('{"version": 1, "findings": 1}', "no list of `findings`"),
        ('{"version": 1, "findings": [{"rule": []}]}', "Finding 1"),
        ('{"version": 1, "findings": [{"rule": "a", "magnitude": "1"}]}', "Finding 1"),
        pytest.param("[" * 10**5, "not JSON", id="deep"),
    ],
)
def test_what_cannot_be_read_is_refused_and_left_whole(mod, content, words):
    (mod / NAME).write_text(content)
    for flags in ([], ["--write-baseline"]):
        result = run("check", mod, *flags)
        assert (result.exit_code, words in result.stderr, (mod / NAME).read_text()) == (2, True, content)


def test_a_named_baseline_must_exist(mod):
    assert "--write-baseline" in run("check", mod, "--baseline", mod / "absent.json").stderr

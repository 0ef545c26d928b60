"""`check --fix` and `--diff`: which files are written, and how."""

import json
import stat
import subprocess
from pathlib import Path

import pytest

from auditor import api, writing
from tests.disk import make_link, zipped
from tests.support import METADATA, run, write_mod

BAD = "items:\n  - type: STR_LAMP\n    weight: 4.0\n    Size: 1\n"
SAFE = BAD.replace("4.0", "4")


@pytest.fixture
def mod(tmp_path):
    return write_mod(tmp_path / "example", {"a.rul": BAD, "b.rul": BAD.replace("LAMP", "BOX")})


def check(*argv):
    return run("check", "--no-damage", *argv)


def test_check_says_what_can_be_fixed_and_writes_nothing(mod):
    assert "2 findings can be fixed with --fix, and 2 more with --fix --unsafe-fixes.\n" in check(mod).stdout
    assert (mod / "a.rul").read_text() == BAD


def test_fix_lists_only_what_is_left(mod):
    result = check(mod, "--fix", "--format", "json")
    assert (result.exit_code, (mod / "a.rul").read_text()) == (0, SAFE)
    assert "Fixed 2 findings in 2 files:\n" in result.stderr
    assert {each["rule"] for each in json.loads(result.stdout)["findings"]} & {"wrong-type", "unknown-key"} == {
        "unknown-key"
    }
    assert sorted(path.name for path in mod.iterdir()) == ["a.rul", "b.rul", "metadata.yml"]


def test_each_guess_and_each_lost_value_is_printed(tmp_path):
    result = check(write_mod(tmp_path / "example", SAFE + "    weight: 9\n"), "--fix", "--unsafe-fixes")
    assert "near line 5 (STR_LAMP): Remove `weight: 9`\n" in result.stderr
    assert "near line 4 (STR_LAMP): Write `size`\n" in result.stderr


def test_json_and_sarif_carry_the_fix(mod):
    [finding, *_] = [each for each in json.loads(check(mod, "--format", "json").stdout)["findings"] if each["fix"]]
    edit = {"line": 3, "column": 13, "end_line": 3, "end_column": 16, "text": "4"}
    assert finding["fix"] == {"title": "Write `4`", "safe": True, "edits": [edit]}
    results = json.loads(check(mod, "--format", "sarif").stdout)["runs"][0]["results"]
    [[fix], *_] = [result["fixes"] for result in results if "fixes" in result]
    region = {"startLine": 3, "startColumn": 13, "endLine": 3, "endColumn": 16}
    assert fix["artifactChanges"][0]["replacements"] == [{"deletedRegion": region, "insertedContent": {"text": "4"}}]


def test_diff_writes_nothing_and_git_applies_it(tmp_path, monkeypatch):
    repeat, gap = b"    size: 1 \r\n", b"\r\n" * 9
    start = b"\xef\xbb\xbf# caf\xe9\r\nitems:\r\n  - type: STR_LAMP\r\n    size: 1\r\n"
    data = start + repeat * 2 + gap + repeat + b"    weight: 4.0"
    monkeypatch.chdir(write_mod(tmp_path / "example", {"my rules.rul": data}))
    result = check("--diff", "--fix")
    assert (result.exit_code, Path("my rules.rul").read_bytes()) == (1, data)
    subprocess.run(["git", "apply", "-p0"], input=result.stdout_bytes, check=True)
    assert Path("my rules.rul").read_bytes() == start + gap + b"    weight: 4"
    assert (check("--diff").exit_code, check("--diff").stdout) == (0, "")


@pytest.mark.parametrize("options", [["--unsafe-fixes"], ["--diff", "--write-baseline"], ["--diff", "--format=json"]])
def test_options_that_do_not_go_together(mod, options):
    assert (check(mod, *options).exit_code, (mod / "a.rul").read_text()) == (2, BAD)


def test_what_the_baseline_accepts_stays(mod):
    check(mod, "--write-baseline")
    check(mod, "--fix")
    assert (mod / "a.rul").read_text() == BAD
    check(mod, "--fix", "--no-baseline")
    assert (mod / "a.rul").read_text() == SAFE


def test_a_master_is_never_written(mod, tmp_path):
    submod = write_mod(tmp_path / "sub", {"metadata.yml": "id: sub\nmaster: example\n", "c.rul": BAD})
    result = check(submod, "--mods-dir", tmp_path, "--masters", "--fix")
    assert ((mod / "a.rul").read_text(), (submod / "c.rul").read_text()) == (BAD, SAFE)
    assert "can be fixed with --fix," not in result.stdout


def test_a_zip_is_refused(tmp_path):
    archive = zipped(tmp_path / "example.zip", {"metadata.yml": METADATA, "a.rul": BAD})
    before = archive.read_bytes()
    result = check(archive, "--fix")
    assert (result.exit_code, archive.read_bytes()) == (2, before)
    assert "it is in a zip" in result.stderr


def test_nothing_is_written_through_a_link(mod, tmp_path):
    outside = write_mod(tmp_path / "other", {"c.rul": BAD, "Ruleset/d.rul": BAD})
    (mod / "inside.txt").write_text(BAD)
    for name, target in {"c.rul": outside / "c.rul", "Ruleset": outside / "Ruleset", "e.rul": "inside.txt"}.items():
        make_link(mod / name, target)
    assert "e.rul: it is a link" in check(mod, "--fix").stderr
    assert [(mod / name).read_text() for name in ("c.rul", "Ruleset/d.rul", "e.rul", "a.rul")] == [BAD] * 3 + [SAFE]
    assert (mod / "e.rul").is_symlink()


def test_a_mod_that_is_named_through_a_link_is_fixed(mod, tmp_path):
    make_link(tmp_path / "linked", mod)
    check(tmp_path / "linked", "--fix")
    assert (mod / "a.rul").read_text() == SAFE


def test_permissions_stay_and_a_read_only_file_does_not_stop_the_others(mod):
    (mod / "a.rul").chmod(0o750)
    mode = stat.S_IMODE((mod / "a.rul").stat().st_mode)
    (mod / "b.rul").chmod(0o444)
    result = check(mod, "--fix")
    assert (result.exit_code, (mod / "a.rul").read_text()) == (2, SAFE)
    assert stat.S_IMODE((mod / "a.rul").stat().st_mode) == mode
    assert "b.rul: it is read-only." in result.stderr
    assert "weight: 4.0" in result.stdout


@pytest.mark.parametrize("step", ["replace", "fsync"])
def test_a_failed_write_leaves_the_file_whole_and_no_draft(mod, monkeypatch, step):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path if step == "replace" else writing.os, step, refuse)
    result = api.fix(api.load(mod))
    assert (result.files, len(result.failures), (mod / "a.rul").read_text()) == ([], 2, BAD)
    assert "a.rul: Access is denied." in result.failures[0]
    assert sorted(path.name for path in mod.iterdir()) == ["a.rul", "b.rul", "metadata.yml"]


def test_a_file_that_has_changed_meanwhile_is_left(mod):
    project = api.load(mod)
    (mod / "a.rul").write_text(BAD + "# saved just now\n")
    result = api.fix(project)
    assert (mod / "a.rul").read_text() == BAD + "# saved just now\n"
    assert [each.path.name for each in result.files] == ["b.rul"]
    assert "a.rul: it has changed since it was read" in result.failures[0]

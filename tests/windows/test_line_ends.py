"""Git for Windows checks files out with CRLF, and commits them with LF."""

import json
import shutil

import pytest

from tests.repositories import commit, git
from tests.support import run, write_mod

pytestmark = [pytest.mark.windows, pytest.mark.skipif(not shutil.which("git"), reason="needs git")]


def check_out_with_crlf(mod):
    commit(mod)
    git(mod, "config", "core.autocrlf", "true")
    for file in git(mod, "ls-files").splitlines():
        (mod / file).unlink()
    git(mod, "checkout", "--", ".")
    assert b"\r\n" in (mod / "metadata.yml").read_bytes()


def test_the_findings_are_the_same_and_nothing_has_changed(frontier):
    with_lf = run("check", frontier, "--format=json").stdout
    check_out_with_crlf(frontier)
    assert json.loads(with_lf)["findings"]
    assert run("check", frontier, "--format=json").stdout == with_lf
    changes = run("diff", frontier, "--against=HEAD").stdout
    assert ("New findings: none" in changes, "no shifts" in changes, "changed" in changes) == (True, True, False)


def test_a_baseline_and_comments_still_hold(tmp_path):
    rules = (
        "items:\n  - type: STR_A\n    weigth: 4\n  - type: STR_B\n    colour: 1  # oxce-audit: ignore[unknown-key]\n"
    )
    mod = write_mod(tmp_path / "mod", {"a.rul": rules, "oxce-audit.toml": 'fail-on = "warning"\n'})
    run("check", mod, "--no-damage", "--write-baseline")
    check_out_with_crlf(mod)
    result = run("check", mod, "--no-damage", "--format=json")
    printed = json.loads(result.stdout)
    assert (result.exit_code, printed["findings"], printed["summary"]["ignored"]) == (0, [], 1)


def test_a_fix_keeps_the_line_ends(tmp_path):
    mod = write_mod(tmp_path / "mod", {"a.rul": "items:\n  - type: STR_A\n    weight: 4.0\n    size: 1\n    size: 1\n"})
    check_out_with_crlf(mod)
    run("check", mod, "--no-damage", "--fix")
    assert (mod / "a.rul").read_bytes() == b"items:\r\n  - type: STR_A\r\n    weight: 4\r\n    size: 1\r\n"

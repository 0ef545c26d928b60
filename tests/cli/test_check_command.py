import json

import pytest

from auditor.lint import catalog
from tests.support import run, write_mod

TYPO = "items:\n  - type: STR_COIN\n    wieght: 1\n"
WRONG = "items:\n  - type: STR_COIN\n    weight: heavy\n"


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_text_shows_the_line_underlined_and_one_line_of_help(here):
    write_mod(here, TYPO)
    assert run("check").stdout.splitlines() == [
        "== The game does not do what was meant ==",
        "",
        "warning[unknown-key]: The game does not read `wieght` in `items`. Did you mean `weight`? [misbehaves]",
        " --> example.rul:3:5 (STR_COIN)",
        "3 |     wieght: 1",
        "  |     ^^^^^^",
        f"  = help: {catalog.page('unknown-key').help}",
        "",
        "Effect           Errors  Warnings     Notes",
        "misbehaves            -         1         -",
        "",
        "1 finding can be fixed with --fix --unsafe-fixes.",
        "",
        "0 errors, 1 warning, 0 notes in 1 file.",
    ]


@pytest.mark.parametrize("padding", ["x", "x" * 300, "a\tb"], ids=["short", "long", "tab"])
def test_the_underline_stays_under_its_text(here, padding):
    write_mod(here, f'items:\n  - {{type: STR_COIN, name: "{padding}", wieght: 1}}\n')
    lines = run("check", "--no-damage").stdout.splitlines()
    at = next(at for at, line in enumerate(lines) if "^" in line and "wieght" in "".join(lines[at - 3 : at]))
    assert lines[at - 1][lines[at].index("^") : len(lines[at])] == "wieght"
    assert len(lines[at - 1]) < 130


def test_a_place_far_along_a_huge_line_gets_no_excerpt(here):
    write_mod(here, f"items:\n  - {{type: STR_COIN, name: {'x' * 5000}, wieght: 1}}\n")
    assert "wieght`" in (text := run("check", "--no-damage").stdout)
    assert "^" not in text


def test_errors_come_first_and_notes_are_counted_unless_asked_for(here):
    write_mod(here, {"a.rul": WRONG, "b.rul": TYPO.replace("COIN", "DIE")})
    assert [line.split("[")[0] for line in run("check").stdout.splitlines() if "]: " in line] == ["error", "warning"]
    write_mod(here, {"oxce-audit.toml": "rules.unknown-key = 'note'"})
    assert "     1  unknown-key" in run("check").stdout
    assert "note[unknown-key]" in run("check", "--notes").stdout


@pytest.mark.parametrize(
    ("ruleset", "config", "flags", "code"),
    [
        (TYPO, "", [], 0),
        (TYPO, "", ["--fail-on=warning"], 1),
        (TYPO, "fail-on = 'note'", [], 1),
        (TYPO, "fail-on = 'note'", ["--fail-on=error"], 0),
        (TYPO, "rules.unknown-key = 'error'", [], 1),
        (WRONG, "", [], 1),
        (WRONG, "", ["--fail-on=never"], 0),
        (WRONG, "fail-on = 'loudly'", [], 2),
        (WRONG, "", ["absent"], 2),
        (WRONG, "", ["--baseline=absent.json"], 2),
        (WRONG, "", ["--save", "json", "absent/findings.json"], 2),
    ],
)
def test_exit_codes(here, ruleset, config, flags, code):
    write_mod(here, {"example.rul": ruleset, "oxce-audit.toml": config})
    result = run("check", *flags)
    assert (result.exit_code, bool(result.stdout), bool(result.stderr)) == (code, code != 2, code == 2)


def test_json_has_the_fields_that_programs_rely_on(here):
    write_mod(here, WRONG)
    result = json.loads(run("check", "--format=json").stdout)
    place = {"file": "example.rul", "line": 3, "column": 13, "section": "items", "entry": "STR_COIN", "key": "weight"}
    assert result["findings"][0].items() >= (place | {"rule": "wrong-type", "severity": "error"}).items()
    assert result["summary"].items() >= {"errors": 1, "cells": 0}.items()


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
@pytest.mark.parametrize("step", ["auditor.queries.checking.find_problems", "pathlib.Path.replace"])
def test_a_failed_run_leaves_the_baseline_whole(here, monkeypatch, failure, step):
    def fail(*_):
        raise failure

    run("check", write_mod(here, TYPO), "--write-baseline")
    write_mod(here, WRONG)
    before = {path: path.read_bytes() for path in here.iterdir()}
    monkeypatch.setattr(step, fail)
    assert run("check", "--write-baseline").exit_code == (2 if isinstance(failure, OSError) else 130)
    assert {path: path.read_bytes() for path in here.iterdir()} == before


def test_explain_prints_a_page_lists_the_rules_and_corrects_a_name():
    assert run("explain", "unknown-key").stdout == catalog.page("unknown-key").text
    assert set(catalog.rule_names()) <= set(run("explain").stdout.split())
    result = run("explain", "unknown-keys")
    assert (result.exit_code, "Did you mean `unknown-key`?" in result.stderr) == (2, True)

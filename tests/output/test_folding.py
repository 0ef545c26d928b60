"""People see the gravest first, one finding for each cause, and a few of each rule. Programs get all."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from click import unstyle

from auditor.findings import Finding, Related, fails
from auditor.output.formats import render
from auditor.queries.checking import CheckResult
from tests.support import run, write_mod

SUMMARY = {"files": 1, "cells": 0, "ignored": 0, "baselined": 0}
TYPO = Finding(
    "unknown-key", "warning", "A typo.", "a.rul", 1, 1, 2, "items", "A", "x", "Mend it.", "x: 1", "m", "a.rul"
)
CRASH = replace(TYPO, rule="dangling-reference", message="A crash.", effect="crashes")
DEAD = replace(TYPO, rule="redundant-key", message="Dead text.", effect="none")
LOGGED = replace(TYPO, rule="script-syntax", message="A dropped script.", severity="error")
REFUSED = replace(TYPO, rule="wrong-type", message="A refusal.", severity="error", effect="stops-loading")
UNMET = replace(CRASH, message="A crash that nobody meets.", severity="note")
FOR_PEOPLE = pytest.mark.parametrize("form", ["text", "github", "markdown"])


def output(form, findings, **options):
    findings = [replace(finding, line=line) for line, finding in enumerate(findings, 1)]
    return unstyle(render(form, CheckResult(findings, SUMMARY, "error"), Path(), **options))


def typos(count, **fields):
    return [replace(TYPO, message=f"Typo {number}.", **fields) for number in range(count)]


@FOR_PEOPLE
def test_the_gravest_effect_comes_first(form):
    in_order = [REFUSED, CRASH, LOGGED, TYPO, DEAD, UNMET]
    text = output(form, in_order[::-1], notes=True)
    assert sorted(in_order, key=lambda finding: text.index(finding.message)) == in_order


@pytest.mark.parametrize("form", ["text", "concise", "json", "sarif", "junit", "github", "markdown"])
def test_every_format_gives_the_effect(form):
    assert "balance" in output(form, [replace(TYPO, effect="balance")])


@FOR_PEOPLE
def test_findings_of_one_cause_are_one(form):
    uses = [*typos(5, cause="A is deleted"), replace(TYPO, rule="undefined-name", cause="A is deleted")]
    text = output(form, uses)
    assert (re.findall(r"Typo \d", text), "5 more places, because A is deleted" in text) == (["Typo 0"], True)


@FOR_PEOPLE
def test_so_are_findings_in_the_same_words(form):
    text = output(form, [TYPO] * 7)
    assert (text.count("A typo."), "the same in 6 more places" in text) == (1, True)


def test_a_crash_is_not_folded_into_something_milder():
    text = output("text", [replace(finding, cause="`A` is deleted") for finding in (TYPO, CRASH)])
    assert ("A typo." in text, "A crash." in text) == (True, True)


def test_programs_get_every_finding():
    findings = typos(40, cause="`A` is deleted")
    assert [each["cause"] for each in json.loads(output("json", findings))["findings"]] == ["`A` is deleted"] * 40
    assert len(json.loads(output("sarif", findings))["runs"][0]["results"]) == 40
    assert len(output("concise", findings).splitlines()) == output("junit", findings).count("<testcase") == 40


def test_text_shows_the_worst_few_of_a_rule_and_counts_the_rest():
    text = output("text", [*typos(30), replace(TYPO, magnitude=9), DEAD])
    assert re.findall(r"warning\[.*: (.*) \[", text) == ["A typo.", "Typo 0.", "Dead text."]
    assert "... and 29 more of unknown-key (--show unknown-key lists them)." in text


def test_a_short_list_is_shown_whole():
    assert output("text", typos(15)).count("warning[") == 15


def test_a_flood_does_not_push_another_rule_out_of_the_markdown():
    text = output("markdown", [*typos(80), DEAD])
    assert ("Dead text." in text, "78 more not shown." in text) == (True, True)


def test_a_long_list_of_places_is_cut_short_unless_asked_for():
    finding = replace(TYPO, related=tuple(Related("b.rul", line, 1, "also") for line in range(9)))
    assert [output("text", [finding], in_full=rules).count("= also") for rules in ([], [TYPO.rule])] == [2, 9]


def test_text_ends_with_a_table_by_effect():
    assert [line.split() for line in output("text", [TYPO, LOGGED, CRASH, UNMET]).splitlines()[-5:-2]] == [
        ["Effect", "Errors", "Warnings", "Notes"],
        ["crashes", "-", "1", "1"],
        ["misbehaves", "1", "1", "-"],
    ]


def test_failing_on_crashes_spares_other_warnings_and_all_notes():
    findings = [REFUSED, CRASH, LOGGED, TYPO, DEAD, UNMET]
    assert [finding for finding in findings if fails(finding, "crash")] == [REFUSED, CRASH, LOGGED]


@pytest.mark.parametrize(("options", "shown"), [([], 1), (["--all"], 20), (["--show", "unknown-key"], 20)])
def test_flags_unfold(tmp_path, options, shown):
    mod = write_mod(tmp_path, "items:\n" + "".join(f"  - {{type: A{n}, wieght: 1}}\n" for n in range(20)))
    assert run("check", mod, "--no-damage", *options).stdout.count("warning[unknown-key]") == shown


def test_showing_a_misspelt_rule_is_refused(tmp_path):
    result = run("check", write_mod(tmp_path, ""), "--show", "unknown-keys")
    assert (result.exit_code, "Did you mean `unknown-key`?" in result.stderr) == (2, True)

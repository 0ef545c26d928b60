"""Run rules, the cheapest first, on two cores where that pays."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, Rule
from auditor.lint.worker import Found, alongside, handed_out
from auditor.syntax.document import Document
from auditor.syntax.problems import Problem

Job = list[int]  # the numbers of some rules, which one process runs in turn


def find_problems(audit: Audit, rules: Sequence[Rule]) -> list[Problem]:
    """In an order that does not depend on whether workers have helped.

    A first worker takes the rules on one file, which share no fact with the others. Meanwhile this process works out
    what all those others need, and only then starts a second worker, which so finds it done. The campaign and the
    matrix stay in this process. The other rules go, subject by subject, to whichever of the two is free.
    """
    rules = sorted(rules, key=lambda rule: (rule.needs, rule.name, rule.is_part))
    if audit.is_live:
        return [problem for rule in rules for problem in _recalled(audit, rule)]
    on_files, own, shared = _jobs(rules)
    with alongside(partial(_run_jobs, audit, rules, [on_files]), audit) as from_first:
        _common_facts(audit)
        with handed_out(shared) as queue, alongside(partial(_run_jobs, audit, rules, queue), audit) as from_second:
            found = _run_jobs(audit, rules, chain([own], queue)) | from_first() | from_second()
    # A worker that has died has lost its jobs. Whatever stopped it shows when it happens here.
    found |= _run_jobs(audit, rules, [[number for number in range(len(rules)) if number not in found]])
    return [problem for number in sorted(found) for problem in found[number]]


def _jobs(rules: Sequence[Rule]) -> tuple[Job, Job, list[Job]]:
    """The rules on one file, those for this process, and those to share out, with the dearest first."""
    on_files, own = [], []
    by_subject: dict[tuple[str, bool], Job] = {}  # the rules of one folder share facts, so they stay together
    for number, rule in enumerate(rules):
        if rule.needs == Needs.ONE_FILE:
            on_files.append(number)
        elif rule.needs >= Needs.CAMPAIGN and not rule.apart:
            own.append(number)
        else:
            by_subject.setdefault((rule.find.__module__.rpartition(".")[0], rule.apart), []).append(number)
    return on_files, own, sorted(by_subject.values(), key=lambda job: (-rules[job[-1]].needs, -len(job)))


def _run_jobs(audit: Audit, rules: Sequence[Rule], jobs: Iterable[Job]) -> Found:
    found: Found = {}
    for number in chain.from_iterable(jobs):
        audit.progress("Checking", len(found), len(rules))
        found[number] = _run(audit, rules[number])
    return found


def run_in_turn(audit: Audit, rules: Sequence[Rule]) -> list[Problem]:
    """In this process."""
    return [problem for rule in rules for problem in _run(audit, rule)]


@fact
def _common_facts(audit: Audit) -> tuple[object, ...]:
    return audit.model, audit.battles.battlefields


def _recalled(audit: Audit, rule: Rule) -> list[Problem]:
    """A rule's problems are kept as a fact is, and those of a rule on one file for each file."""
    audit.progress("Checking", 0, 1)
    if rule.find_in_file is None:
        return audit.recall(_run, rule)
    documents = audit.yaml_documents if rule.any_yaml else audit.documents
    return [problem for document in documents for problem in audit.recall(_run_on_file, rule, document)]


def _run(audit: Audit, rule: Rule) -> list[Problem]:
    with audit.stopwatch.timing(rule.name):
        return _named(rule.find(audit), rule)


def _run_on_file(audit: Audit, rule: Rule, document: Document) -> list[Problem]:
    assert rule.find_in_file
    with audit.stopwatch.timing(rule.name):
        return _named(rule.find_in_file(audit, document), rule)


def _named(problems: Iterable[Problem], rule: Rule) -> list[Problem]:
    return [replace(each, rule=each.rule or rule.name, rests_on=each.rests_on + rule.rests_on) for each in problems]

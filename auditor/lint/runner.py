"""Run rules, the cheapest first, on two cores where that pays."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from auditor.lint.audit import Audit, fact
from auditor.lint.outcome import Found
from auditor.lint.registry import Needs, Rule
from auditor.lint.twin import LoadAgain, can_start_a_twin, twin
from auditor.lint.worker import alongside, can_fork, handed_out, is_worth_a_worker, taken
from auditor.syntax.document import Document
from auditor.syntax.problems import Problem

Job = list[int]  # the numbers of some rules, which one process runs in turn


def find_problems(audit: Audit, rules: Sequence[Rule], load_again: LoadAgain | None = None) -> list[Problem]:
    """In an order that does not depend on whether workers have helped.

    The matrix stays in this process, or without one the campaign. The others go, by subject, to whichever is free.
    """
    rules = _in_order(rules)
    if audit.is_live:
        return [problem for rule in rules for problem in _recalled(audit, rule)]
    # Beside less work than the matrix, a twin would come when nearly all is done.
    is_long = any(rule.needs == Needs.MATRIX for rule in rules) and is_worth_a_worker(audit.ruleset)
    if load_again and is_long and not can_fork() and can_start_a_twin():
        found = _with_twin(audit, rules, load_again)
    else:
        found = _with_forks(audit, rules)
    # A worker that has died has lost its jobs. Whatever stopped it shows when it happens here.
    found |= _run_jobs(audit, rules, [[number for number in range(len(rules)) if number not in found]])
    return [problem for number in sorted(found) for problem in found[number]]


def _with_forks(audit: Audit, rules: Sequence[Rule]) -> Found:
    """Or without, where they cannot be had or do not pay.

    A first worker takes the rules on one file, which share no fact with the others. Meanwhile this process works out
    what all those others need, and only then starts a second worker, which so finds it done.
    """
    on_files, own, shared = _jobs(rules)
    with alongside(partial(_run_jobs, audit, rules, [on_files]), audit) as from_first, handed_out(len(shared)) as pipe:
        _common_facts(audit)
        with alongside(partial(_run_jobs, audit, rules, taken(shared, pipe)), audit) as from_second:
            return _run_jobs(audit, rules, chain([own], taken(shared, pipe))) | from_first() | from_second()


def _with_twin(audit: Audit, rules: Sequence[Rule], load_again: LoadAgain) -> Found:
    _, own, shared = _jobs(rules)
    with handed_out(len(shared) + 1) as pipe, twin(load_again, _take_jobs, audit, rules, pipe) as from_twin:
        found = _run_jobs(audit, rules, [own]) | _take_jobs(audit, rules, pipe)
        return found if len(found) == len(rules) else found | from_twin()


def _take_jobs(audit: Audit, rules: Sequence[Rule], pipe: int) -> Found:
    rules = _in_order(rules)
    on_files, _, shared = _jobs(rules)
    return _run_jobs(audit, rules, taken([*shared[:1], on_files, *shared[1:]], pipe))


def _in_order(rules: Sequence[Rule]) -> list[Rule]:
    return sorted(rules, key=lambda rule: (rule.needs, rule.name, rule.is_part))


def _jobs(rules: Sequence[Rule]) -> tuple[Job, Job, list[Job]]:
    """The rules on one file, those for this process, and those to share out, with the dearest first."""
    on_files, own = [], []
    own_from = max([Needs.CAMPAIGN, *(rule.needs for rule in rules)])
    by_subject: dict[tuple[str, bool], Job] = {}  # the rules of one folder share facts, so they stay together
    for number, rule in enumerate(rules):
        if rule.needs == Needs.ONE_FILE:
            on_files.append(number)
        elif rule.needs >= own_from and not rule.apart:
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

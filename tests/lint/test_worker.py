import os
import sys
from itertools import islice

import pytest

from auditor import api
from auditor.lint import worker
from auditor.lint.audit import Audit
from auditor.lint.registry import file_rule, rule
from auditor.lint.reporting import to_findings
from auditor.lint.runner import find_problems
from auditor.ruleset.strings import language_documents
from auditor.syntax.nodes import Node, Source
from auditor.syntax.problems import Problem
from tests.support import ROOT, load, write_mod

needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="other systems do the work in one process")


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(worker, "_pays", lambda ruleset: True)


def process_ids(ruleset):
    with worker.alongside(
        lambda: {0: [Problem(ruleset.documents[0].root, str(os.getpid()))]}, Audit(ruleset)
    ) as result:
        [problem] = result()[0]
    assert problem.node.source is ruleset.documents[0].source
    return int(problem.message)


@needs_fork
def test_the_work_is_done_in_another_process(eager):
    assert process_ids(load("items: []")) != os.getpid()


def test_without_fork_it_is_done_here(monkeypatch):
    ruleset = load("items: []")
    monkeypatch.setattr(worker, "_WORTH_A_WORKER", 0)
    monkeypatch.setattr(sys, "platform", "win32")
    assert process_ids(ruleset) == os.getpid()


@needs_fork
def test_work_is_not_lost_with_the_worker(eager):
    parent = os.getpid()

    def only_here(audit, *_):
        yield Problem(audit.documents[0].root, "Here.") if os.getpid() == parent else os._exit(1)

    rules = [file_rule("one")(only_here), rule("two")(only_here)]
    assert [problem.rule for problem in find_problems(Audit(load("items: []")), rules)] == ["one", "two"]


@needs_fork
def test_a_whole_check_can_be_done_meanwhile(eager):
    project = api.load(ROOT / "examples/frontier")
    with worker.meanwhile(lambda: (os.getpid(), api.check(project, damage=False)), project) as result:
        process, checked = result()
    assert process != os.getpid()
    assert checked == api.check(project, damage=False)


@needs_fork
def test_each_job_is_handed_out_once(eager):
    audit = Audit(load("items: []"))
    with (
        worker.handed_out(200) as pipe,
        worker.alongside(lambda: {job: [] for job in worker.taken(range(200), pipe)}, audit) as result,
    ):
        assert sorted([*islice(worker.taken(range(200), pipe), 100), *result()]) == list(range(200))


@needs_fork
@pytest.mark.parametrize("damage", [False, True])
def test_the_findings_are_the_same(damage, monkeypatch, tmp_path):
    files = {
        "metadata.yml": "id: patch\nmaster: frontier\nauthour: me\n",
        "Language/en-US.yml": "en-US:\n  STR_A: one\n  STR_A: two\n",
        "a.rul": "items:\n  - type: STR_CARBINE\n    power: [1]\n    categories: [ONE TWO]\n    tags: {NONE: 1}\n",
    }
    mods = [ROOT / "examples/frontier", write_mod(tmp_path / "patch", files)]
    alone = api.check(api.load(mods), damage)
    monkeypatch.setattr(worker, "_pays", lambda ruleset: True)
    assert api.check(api.load(mods), damage) == alone
    assert len({finding.file for finding in alone.findings}) > 3


@needs_fork
def test_what_a_rule_reads_and_leaves_in_the_worker_comes_back(eager):
    @file_rule("duplicate-text")
    def reads_more(audit, document):
        audit.remarks.append(str(os.getpid()))
        audit.unjudged += 2
        [german] = language_documents(audit.ruleset, "de")
        yield Problem(german.root.key("de", "STR_A"), "In a text.")
        yield Problem(Node(Source("mod/A.MAP", "A.MAP", "example", ""), 1, 1), "In a map.")

    audit = Audit(load({"a.rul": "items: []", "Language/de.yml": "de:\n  STR_A: eins\n"}), unjudged=1)
    findings = to_findings(audit, find_problems(audit, [reads_more]))
    assert {(each.path_in_mod, each.key) for each in findings} == {("Language/de.yml", "de.STR_A"), ("A.MAP", None)}
    assert audit.remarks not in ([], [str(os.getpid())])
    assert (audit.unjudged, "duplicate-text" in audit.stopwatch.seconds) == (3, True)

import os
import sys

import pytest

from auditor import api
from auditor.lint import worker
from auditor.syntax.problems import Problem
from tests.support import ROOT, load, write_mod

needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="other systems do the work in one process")


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(worker, "_pays", lambda sources: True)


def process_ids(ruleset, work=os.getpid):
    with worker.alongside(
        lambda: [[Problem(ruleset.documents[0].root, str(work()), rule="unknown-key")]], ruleset
    ) as result:
        [[problem]] = result()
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
    assert process_ids(load("items: []"), lambda: parent if os.getpid() == parent else os._exit(1)) == parent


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
    monkeypatch.setattr(worker, "_pays", lambda sources: True)
    assert api.check(api.load(mods), damage) == alone
    assert len({finding.file for finding in alone.findings}) > 3

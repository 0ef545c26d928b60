"""The worker of systems without `fork`."""

import sys

import pytest

from auditor import api
from auditor.lint import runner, twin
from tests.support import ROOT, write_mod

pytestmark = pytest.mark.skipif(not twin.can_start_a_twin(), reason="this Python cannot start another")

PATCH = {
    "metadata.yml": "id: patch\nmaster: frontier\nauthour: me\n",
    "Language/en-US.yml": "en-US:\n  STR_A: one\n  STR_A: two\n",
    "a.rul": "items:\n  - type: STR_CARBINE\n    power: [1]\n    categories: [ONE TWO]\n    tags: {NONE: 1}\n",
}


@pytest.fixture
def mods(tmp_path):
    return [ROOT / "examples/frontier", write_mod(tmp_path / "patch", PATCH)]


def check_with_twin(project, monkeypatch):
    """The result, and how many rules the twin has run. This process leaves it all the jobs."""
    heard = []

    def patient(audit, rules, load_again):
        with (
            runner.handed_out(len(runner._jobs(rules)[2]) + 1) as pipe,
            twin.twin(load_again, runner._take_jobs, audit, rules, pipe) as from_twin,
        ):
            heard.append(from_twin())
        return heard[0].copy()

    monkeypatch.setattr(runner, "_with_twin", patient)
    without_fork(monkeypatch)
    return api.check(project), sum(map(len, heard))


def without_fork(monkeypatch):
    monkeypatch.setattr(runner, "can_fork", lambda: False)
    monkeypatch.setattr(runner, "is_worth_a_worker", lambda ruleset: True)


def test_a_twin_finds_the_same_and_imports_nothing_from_the_mod(mods, monkeypatch):
    (mods[1] / "pickle.py").write_text("raise SystemExit")
    monkeypatch.chdir(mods[1])
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder])
    alone = api.check(api.load(mods))
    result, taken = check_with_twin(api.load(mods), monkeypatch)
    assert result == alone
    assert taken > 100


def test_a_twin_that_comes_late_is_not_missed(mods, monkeypatch):
    alone = api.check(api.load(mods))
    without_fork(monkeypatch)
    assert api.check(api.load(mods)) == alone


def test_a_twin_that_loads_other_text_takes_no_job(mods, monkeypatch):
    alone, project = api.check(api.load(mods)), api.load(mods)
    (mods[1] / "a.rul").write_text("items: []\n")
    assert check_with_twin(project, monkeypatch) == (alone, 0)

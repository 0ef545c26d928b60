"""Windows cannot fork: a new process starts from nothing, and shares only what can be pickled."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pytest

from auditor.lint import worker
from tests.support import write_mod
from tests.windows.programs import findings_of

pytestmark = pytest.mark.windows

SLIPS = "items:\n  - type: STR_LAMP\n    weigth: 4\n    requires: [STR_GONE]\n"


def test_a_mod_that_is_worth_a_worker_has_the_same_findings(tmp_path, monkeypatch):
    mod = write_mod(tmp_path / "Мой мод", SLIPS)
    alone = findings_of(mod)
    monkeypatch.setattr(worker, "_WORTH_A_WORKER", 0)
    assert (findings_of(mod), len(alone) > 1) == (alone, True)


def test_a_spawned_worker_can_audit_a_mod_and_send_its_findings_back(tmp_path):
    mod = write_mod(tmp_path / "Мой мод", SLIPS)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(findings_of, mod).result() == findings_of(mod) != []

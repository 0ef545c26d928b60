"""However much work scripts pile up, a run ends within its budget and names what it left out."""

import pytest

from auditor import api
from auditor.damage.matrix import batches
from auditor.scripts import runtime
from auditor.symbolic.effort import Effort, TooMuchWorkError
from benchmarks.tangled_mod import PILES, write_tangled_mod

PILE = "too much work in the hitUnit script `pile` at tangled.rul:9"


def tangled(folder, pile, size=0.004, tags=40):
    write_tangled_mod(folder / "mod", pile, size, tags)
    return api.load(folder / "mod")


@pytest.mark.parametrize("pile", PILES)
@pytest.mark.parametrize("size", [0.004, 0.04])
def test_the_work_of_a_whole_check_keeps_to_its_budget(tmp_path, monkeypatch, pile, size):
    monkeypatch.setattr(batches, "_EFFORT", 60_000_000)
    monkeypatch.setattr(batches, "_EFFORT_PER_ATTACK", 0)
    monkeypatch.setattr(runtime, "_EFFORT", 200_000_000)
    spent, charge = [], Effort.charge

    def counted(effort, work, held=0):
        charge(effort, work, held)
        spent.append(work)

    monkeypatch.setattr(Effort, "charge", counted)
    project = tangled(tmp_path, pile, size)

    result = api.check(project)

    assert sum(spent) < 2 * 200_000_000 + 4 * 60_000_000  # two scenes; health, stun, a gap and the run-time errors
    assert result.summary["unjudged"] == len(project.model.attacks)
    assert any("GUN_0 (snap)" in remark and PILE in remark for remark in result.remarks)


def test_a_script_that_is_too_much_work_to_run_is_left_out_and_named(tmp_path, monkeypatch):
    monkeypatch.setattr(runtime, "_EFFORT", 1_000_000)
    project = tangled(tmp_path, "branches")

    cell = next(iter(api.matrix(project, figures=["after_resistance", "after_scripts"])))

    assert cell.unsupported == (PILE,)
    assert cell.figures["after_scripts"] == cell.figures["after_resistance"] > 0


@pytest.mark.parametrize("pile", ["draws", "branches", "both"])
def test_a_small_pile_is_worked_out_exactly(tmp_path, pile):
    project = tangled(tmp_path, pile, tags=2)
    cells = list(api.matrix(project, api.Selection(modes="snap", ranges=[1], facings="rear"), ["health"]))
    for cell in cells[::3]:
        alone = api.hit(project, api.HitCase(weapon=cell.weapon, armor=cell.armor, facing="rear", sequence=False))
        assert (cell.figures["health"], cell.exact) == (pytest.approx(alone.figures["health"]), True)


def test_hopeless_tasks_do_not_starve_a_light_one():
    effort, done = Effort(1_000_000), []
    for task, share in enumerate(effort.shares(100)):
        try:
            for _ in range(4 if task == 99 else 10_000):
                share.charge(1_000)
            done.append(task)
        except TooMuchWorkError:
            pass
    assert (done, effort.left >= 0) == ([99], True)

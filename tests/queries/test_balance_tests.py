import pytest

from auditor import api
from tests.arsenal import HEAVY, SAMPLED, UNSUPPORTED, arsenal, little_effort
from tests.support import run, write_mod

# The clip deals 40 to the shirt. The vest takes 40 - 2 - 3, less 10, 6, 6, 4 or 2 of armor.
CLIP = "[[balance]]\nname = 'Yardstick'\nammo = 'STR_CLIP'\n"


def found(folder, config, *edits):
    findings = api.check(api.load(arsenal(folder, *edits, config=config))).findings
    return [finding for finding in findings if finding.rule.endswith("balance-test")]


@pytest.mark.parametrize(
    "limits",
    [
        "health = {min = 25, max = 40}",
        "armors = 'STR_VEST'\nfacings = 'front'\nhealth = {min = 25, max = 25}\nkill = {max = 0}",
        "penetrate = {min = 1}\nstun = {max = 0}",
    ],
)
def test_a_figure_on_the_limit_passes(tmp_path, limits):
    assert found(tmp_path, CLIP + limits) == []


def test_a_failure_points_at_the_limit_and_names_the_worst_cell(tmp_path):
    (finding,) = found(tmp_path, CLIP + "health = {min = 30}")
    assert finding.message == (
        '"Yardstick" fails: STR_RIFLE with STR_CLIP (snap) deals 25.0 health damage to STR_VEST (front) at 1 tile, '
        "below the `min` of 30. This is the worst of 24 that fail, out of 80 cells."
    )
    assert (finding.path_in_mod, finding.line, finding.key, finding.mod) == (
        "oxce-audit.toml",
        4,
        "Yardstick",
        "example",
    )
    assert [other.message for other in finding.related] == ["the attack's power", "the armor"]
    assert run("check", tmp_path).exit_code == 1


def test_each_limit_fails_by_itself_and_chances_are_told_in_percent(tmp_path):
    health, kill = found(tmp_path, CLIP + "health = {max = 39.995}\nkill = {max = 0.05}")
    assert "deals 40.000 health damage to STR_SHIRT" in health.message
    assert "has a 100.0% chance to kill STR_SHIRT (front) at 1 tile, above the `max` of 5%." in kill.message


def test_cells_past_the_weapons_range_do_not_count(tmp_path):
    config = "[[balance]]\nname = 'x'\ncategories = 'STR_SHOT'\narmors = 'STR_SHIRT'\nhealth = {min = 4}\n"
    assert found(tmp_path, config) == []
    assert "is past" in found(tmp_path, config + "ranges = [21]")[0].message


def test_a_test_has_its_own_attacker(tmp_path):
    config = "[[balance]]\nname = 'x'\nmodes = 'melee'\narmors = 'STR_SHIRT'\nhealth = {min = 50, max = 50}\n"
    assert found(tmp_path, config) == []
    assert "deals 60.0 " in found(tmp_path, config + "attacker = {strength = 45}")[0].message


def test_a_pattern_that_fits_nothing_fails_and_the_others_are_still_tested(tmp_path):
    empty, failed = found(tmp_path, CLIP + "armors = ['STR_SHIRT', 'STR_VETS']\nhealth = {max = 1}")
    assert (empty.rule, empty.severity, empty.line, empty.column) == ("empty-balance-test", "error", 4, 24)
    assert ("Did you mean `STR_VEST`?" in empty.message, failed.rule) == (True, "failed-balance-test")


def test_patterns_that_exclude_each_other_fail(tmp_path):
    (finding,) = found(tmp_path, CLIP + "weapons = 'STR_CLUB'\nhealth = {max = 1}")
    assert finding.message == '"Yardstick" tests nothing. No attack fits the weapons and the ammo together.'


@pytest.mark.parametrize(("edit", "reason"), [(UNSUPPORTED, "`BattleUnit.getRecolor`"), (SAMPLED, "from a sample")])
def test_a_figure_that_is_not_exact_does_not_pass(tmp_path, edit, reason):
    (finding,) = found(tmp_path, CLIP + "health = {min = 1}", edit)
    assert (finding.rule, finding.severity, reason in finding.message) == ("inexact-balance-test", "error", True)


def test_says_when_the_tests_did_not_run(tmp_path):
    mod = arsenal(tmp_path, config=CLIP + "health = {max = 1}")
    assert "did not run, because of --no-damage" in run("check", mod, "--no-damage").stderr
    result = run("check", write_mod(mod, {"broken.rul": "items: ["}))
    assert ("the load is incomplete" in result.stderr, "balance-test" in result.stdout) == (True, False)


def test_a_baseline_accepts_one_test_and_not_the_next(tmp_path):
    failing = CLIP + "health = {max = 1}\n"
    run("check", arsenal(tmp_path, config=failing), "--write-baseline")
    assert [each.key for each in found(tmp_path, failing.replace("Yardstick", "New") + failing)] == ["New"]


@pytest.mark.parametrize(
    ("edit", "is_new"),
    [
        (("frontArmor: 10", "frontArmor: 11"), True),
        (("rearArmor: 4", "rearArmor: 6"), True),  # the worst cell stays, but another now fails too
        (("frontArmor: 10", "frontArmor: 8"), False),
        (("costSell: 100", "costSell: 5"), False),
    ],
)
def test_an_accepted_failure_is_new_again_when_it_gets_worse(tmp_path, edit, is_new):
    config = CLIP + "health = {min = 30}"
    old = api.load(arsenal(tmp_path / "old", config=config))
    api.write_baseline(old, tmp_path / "new-baseline.json")
    new = api.load(arsenal(tmp_path / "new", edit, config=config))
    result = api.check(new, baseline=tmp_path / "new-baseline.json")
    assert (result.failed, result.summary["fixed"]) == (is_new, 0)
    changes = api.compare(old, new)
    assert (len(changes.new_findings), changes.fixed_findings) == (is_new, ())


def test_a_figure_that_was_too_much_work_is_not_taken_for_zero(tmp_path, monkeypatch):
    little_effort(monkeypatch)
    (finding,) = found(tmp_path, "[[balance]]\nname = 'x'\nweapons = 'STR_CLUB'\nhealth = {min = 1}", HEAVY)
    assert (finding.rule, "too much work" in finding.message) == ("inexact-balance-test", True)


def test_two_tests_cannot_share_a_name(tmp_path):
    with pytest.raises(api.AuditError, match="toml:6:8: An earlier balance test has this name"):
        found(tmp_path, (CLIP + "health = {max = 1}\n") * 2)

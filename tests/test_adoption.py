"""A mod's repository from its first run to a failing build."""

import json
import shutil

from tests.repositories import commit, git
from tests.support import ROOT, run


def test_a_typo_alone_fails_the_check_and_diff_names_the_weakened_weapon(tmp_path, monkeypatch):
    mod = shutil.copytree(ROOT / "examples/frontier", tmp_path / "frontier")
    monkeypatch.chdir(mod)
    commit(mod, {"oxce-audit.toml": 'fail-on = "warning"\n'})
    assert run("check").exit_code == 1
    assert run("check", "--write-baseline").exit_code == 0
    commit(mod)
    assert run("check").exit_code == 0

    asked = ("--weapon=STR_PLASMA_CASTER", "--armor=STR_WORK_CLOTHES", "--facing=under", "--format=json")
    before = json.loads(run("hit", *asked).stdout)["health"]
    items = (mod / "Ruleset/items.rul").read_text(encoding="utf-8")
    items = "# Every line moves.\n" + items.replace("power: 80", "power: 40").replace("twoHanded", "twoHandde", 1)
    commit(mod, {"Ruleset/items.rul": items})
    after = json.loads(run("hit", *asked).stdout)["health"]

    check = run("check", "--format=json")
    (finding,) = json.loads(check.stdout)["findings"]
    assert (check.exit_code, finding["rule"], finding["key"]) == (1, "unknown-key", "twoHandde")

    changes = json.loads(run("diff", "--against=HEAD~1", "--format=json").stdout)
    assert [each["key"] for each in changes["new_findings"]] == ["twoHandde"]
    (cause,) = changes["damage"]
    halved = {"key": "power", "before": "80", "after": "40"}
    assert cause["edits"] == [{"kind": "weapon", "id": "STR_PLASMA_CASTER", "values": [halved]}]
    shift = next(each for each in cause["shifts"] if each["armor"] == "STR_WORK_CLOTHES")
    assert (round(shift["after"] - shift["before"], 6), before > 1.9 * after) == (round(after - before, 6), True)

    text = run("diff", "--against=HEAD~1").stdout
    assert "Weapon STR_PLASMA_CASTER (power 80 -> 40)" in text
    assert [f"{shift['before']:.1f}", f"{shift['after']:.1f}"] in [line.split()[-2:] for line in text.splitlines()]
    assert run("diff", "--against=HEAD~1", "--fail-on=warning", "--no-damage").exit_code == 1
    assert git(mod, "status", "--porcelain") == ""

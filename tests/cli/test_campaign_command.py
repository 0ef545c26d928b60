"""`oxce-audit campaign`."""

import json

import pytest

from tests.campaign.sample import game
from tests.support import run, write_mod


@pytest.fixture
def mod(tmp_path):
    return write_mod(tmp_path / "example", game("research: [{name: PRIZE, cost: 1, needItem: true}]"))


def test_json_has_a_chain_or_a_cause_for_each_entry(mod):
    lines = map(json.loads, run("campaign", mod, "--format", "json").stdout.splitlines())
    rows = {(row["section"], row["id"]): row for row in lines}
    ray, prize = rows["items", "RAY"], rows["research", "PRIZE"]
    assert (ray["sides"], ray["month"], ray["research"]) == (["player", "enemy"], 2, 100)
    assert [step["id"] for step in ray["via"][:3]] == ["raids", "RAID", "DEN"]
    assert [prize["blocked_by"][key] for key in ("kind", "section", "id", "blocks")] == [
        "no-source",
        "items",
        "PRIZE",
        2,
    ]
    assert all(bool(row["via"]) == row["reachable"] != bool(row["blocked_by"]) for row in rows.values())


def test_id_shows_the_cause_with_its_place(mod):
    output = run("campaign", mod, "--id", "PRIZE", "--section", "research").stdout
    assert "the item `PRIZE` cannot be bought, made or found" in output
    assert "y.rul:1)" in output


def test_the_table_can_be_cut_down_to_what_is_blocked(mod):
    output = run("campaign", mod, "--blocked", "--section", "units").stdout
    assert ("GHOST" in output, "THUG" in output) == (True, False)


@pytest.mark.parametrize(
    ("argv", "hint"),
    [(("--id", "RIFEL"), "`RIFLE`?"), (("--id", "LAND"), "is in `regions`"), (("--section", "item"), "`items`?")],
)
def test_a_wrong_name_gets_help(mod, argv, hint):
    result = run("campaign", mod, *argv)
    assert (result.exit_code, hint in result.stderr) == (2, True)

import json

import pytest

from tests.support import run, write_mod

MOD = """
items:
  - type: STR_GUN
    power: 30
    damageType: 1
    damageAlter: {ToStun: 0.3, ToHealth: .inf}
    invHeight: 3
  - type: STR_OLD
  - type: STR_GUN
    power: 40
  - delete: STR_OLD
research:
  - name: STR_GUNS
    cost: 70
"""


@pytest.fixture
def mod(tmp_path):
    return write_mod(tmp_path / "mod", MOD)


def test_json_has_loaded_values_and_their_lines(mod):
    (gun,) = map(json.loads, run("show", mod, "--format", "json").stdout.splitlines())
    assert (gun["id"], gun["power"], gun["weight"]) == ("STR_GUN", 40, 3)
    assert (gun["damage"]["ToStun"], gun["damage"]["ToHealth"]) == (0.3, "inf")
    assert (gun["origins"]["power"]["line"], gun["origins"]["damage.ToStun"]["line"]) == (9, 5)
    assert "weight" not in gun["origins"]
    assert gun["written"]["invHeight"]["value"] == "3"


def test_text_gives_defaults_only_for_an_entry_asked_for(mod):
    rows = [line.split() for line in run("show", mod, "--id", "STR_GUN").stdout.splitlines()]
    assert ["weight", "3", "default"] in rows
    assert [row[1] for row in rows if row[:1] in (["power"], ["invHeight"])] == ["40", "3"]
    assert "default" not in run("show", mod).stdout.split()


@pytest.mark.parametrize("options", [("--section", "research"), ("--id", "STR_GUNS")])
def test_other_sections_on_request(mod, options):
    assert run("show", mod, *options).stdout.startswith("research STR_GUNS\n")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--id", "GUN"), "Did you mean `STR_GUN`?"),
        (("--id", "STR_OLD"), "example.rul:10."),
        (("--section", "item"), "Did you mean `items`?"),
    ],
)
def test_what_is_not_there_is_explained(mod, options, message):
    result = run("show", mod, *options)
    assert result.exit_code == 2
    assert message in result.stderr

import pytest

from auditor.checks.collection import all_rules
from tests.quarry import block_map, files, found, messages, tile, tile_set
from tests.support import lint


def test_the_whole_battle_has_no_finding_about_its_files():
    own = {rule.name for rule in all_rules(matrix=False) if ".maps." in rule.find.__module__}
    assert "broken-tile" in own
    assert [finding.message for finding in lint(files()) if finding.rule in own] == []


@pytest.mark.parametrize(
    "path", ["MAPS/QUARRY00.MAP", "MAPS/QUARRY01.MAP", "ROUTES/QUARRY01.RMP", "ROUTES/BARGE00.RMP"]
)
def test_absent_file_of_a_block(path):
    [message] = messages("missing-map-file", {path: None})
    assert message.startswith(f"`{path}` does not exist, so the game crashes")


def test_landing_zone_needs_routes_only_where_it_also_lies_in_the_open():
    assert messages("missing-map-file") == []
    assert len(messages("missing-map-file", edit=("groups: 1", "groups: [0, 1]"))) == 1


def test_landing_zone_needs_routes_under_a_raised_craft():
    raised = "{type: addCraft, verticalLevels: [{type: ground}, {type: craft}]}"
    assert len(messages("missing-map-file", edit=("{type: addCraft}", raised))) == 1


def test_block_that_no_command_picks_needs_no_files():
    assert (
        messages("missing-map-file", edit=("{name: QUARRY01}", "{name: QUARRY01}\n      - {name: PIT, groups: 9}"))
        == []
    )


def test_block_with_a_short_name_may_be_the_original_games():
    edit = "{name: QUARRY01}", "{name: QUARRY01}\n      - {name: PIT}"
    assert len(messages("missing-map-file", edit=edit)) == 1
    assert messages("missing-map-file", dict.fromkeys(tile_set("GRAVEL")), edit=edit) == []


def test_file_in_the_wrong_folder_is_named():
    [finding] = found("missing-map-file", {"ROUTES/QUARRY01.RMP": None, "MAPS/QUARRY01.RMP": b""})
    assert finding.help == "There is `MAPS/QUARRY01.RMP`: move it to `ROUTES/QUARRY01.RMP`."


def test_letter_case_does_not_matter():
    assert messages("missing-map-file", {"MAPS/QUARRY00.MAP": None, "MAPS/quarry00.map": block_map()}) == []


@pytest.mark.parametrize("ending", ["MCD", "PCK", "TAB"])
def test_absent_file_of_a_tile_set(ending):
    [message] = messages("missing-tile-set", {f"TERRAIN/GRAVEL.{ending}": None})
    assert f"`TERRAIN/GRAVEL.{ending}` does not exist" in message


def test_each_skin_needs_its_own_tile_sets():
    edit = "soldiers: 4", "soldiers: 4\n    maxSkinIndex: 2"
    [message] = messages("missing-tile-set", tile_set("HULL_1", tile(special=1)), edit=edit)
    assert "HULL_2.MCD" in message
    assert "skin 2" in message


def test_huge_file_is_a_finding(monkeypatch):
    monkeypatch.setattr("auditor.limits.FILE_BYTES", 5000)
    [finding] = found("limit-exceeded", {"MAPS/QUARRY01.MAP": bytes(5001)})
    assert finding.path_in_mod == "MAPS/QUARRY01.MAP"

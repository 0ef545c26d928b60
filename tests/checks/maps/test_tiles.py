import pytest

from tests.quarry import block_map, found, gravel, messages, tile, tile_set

LOFTS = {"GEODATA/LOFTEMPS.DAT": bytes(32 * 50)}


def patch(text):
    return f"MCDPatches:\n  - type: GRAVEL\n    data: [{{{text}}}]\n"


@pytest.mark.parametrize(("number", "count"), [(3, 0), (4, 1)])
def test_tile_past_the_sets(number, count):
    assert (
        len(messages("unknown-map-tile", {"MAPS/QUARRY01.MAP": block_map(at={(0, 0, 0): (0, number, 0, 0)})})) == count
    )


def test_tile_past_a_set_of_unknown_size_is_not_judged():
    changes = {"MAPS/QUARRY01.MAP": block_map(at={(0, 0, 0): (200, 0, 0, 0)})}
    assert messages("unknown-map-tile", changes, edit=("[BLANKS, GRAVEL]", "[BLANKS, GRAVEL, ROADS]")) == []


@pytest.mark.parametrize(
    ("text", "count"), [("MCDIndex: 1, armor: 5", 0), ("MCDIndex: 2, armor: 5", 1), ("MCDIndex: 2", 0)]
)
def test_patch_past_the_set(text, count):
    assert len(messages("patch-for-unknown-tile", more=patch(text))) == count


@pytest.mark.parametrize(("surplus", "count"), [(tile()[:50], 1), (bytes(50), 0), (b"\x1a", 0)])
def test_part_of_a_record_counts_unless_it_is_padding(surplus, count):
    assert len(messages("cut-off-tile-set", gravel(None, surplus))) == count


@pytest.mark.parametrize(
    ("tiles", "words"),
    [
        ([tile(dies_into=2)], "Tile 1 of `TERRAIN/GRAVEL.MCD` turns into tile 2, but the set has only 2"),
        ([tile(dies_into=2, armor=255)], "which takes a direct hit of 255"),
        ([tile(dies_into=2), tile(dies_into=9)], "Tile 2 of"),
        ([tile(door=1, opens_into=2)], "when that door is opened"),
        ([tile(dies_into=2), tile(part=4)], "whose type is 4"),
        ([tile(loft=50)], "has the shape 50, but there are only 50"),
        ([tile(armor=0, dies_into=2), tile(armor=0, dies_into=1)], "The game hangs"),
        ([tile(armor=0, lift=1)], "is a lift"),
    ],
)
def test_tile_that_breaks_the_game(tiles, words):
    [message] = messages("broken-tile", gravel(*tiles) | LOFTS)
    assert words in message


@pytest.mark.parametrize(
    "tiles",
    [
        [tile(), tile(dies_into=9, loft=200)],  # nothing leads to it
        [tile(dies_into=9, lift=1)],
        [tile(opens_into=9)],
        [tile(part=4)],
        [tile(loft=49)],
        [tile(armor=0)],
        [tile(armor=0, dies_into=2), tile(armor=1, dies_into=1)],
    ],
)
def test_harmless_tile(tiles):
    assert messages("broken-tile", gravel(*tiles) | LOFTS) == []


def test_patches_mend_and_break_tiles():
    assert messages("broken-tile", gravel(tile(dies_into=9)), more=patch("MCDIndex: 1, deathTile: 0")) == []
    [finding] = found("broken-tile", LOFTS, more=patch("MCDIndex: 1, LOFTS: [0, 300]"))
    assert "has the shape 300" in finding.message
    assert finding.related[0].message == "it is patched here"


def test_frame_that_is_not_there():
    [past_the_tab] = messages("invisible-tile", gravel(tile(frame=2)))
    assert "shows frame 2, but `TERRAIN/GRAVEL.TAB` lists only 2" in past_the_tab
    one_frame = {"TERRAIN/GRAVEL.PCK": tile_set("X", frames=1)["TERRAIN/X.PCK"]}
    [past_the_pck] = messages("invisible-tile", gravel(tile(frame=1)) | one_frame)
    assert "`TERRAIN/GRAVEL.PCK` is cut off and holds only 1" in past_the_pck


@pytest.mark.parametrize("odd", [tile(armor=0), tile(fly=0), tile(no_floor=1)])
def test_what_the_games_test_screen_logs_is_a_note(odd):
    assert [finding.severity for finding in found("odd-tile", gravel(odd))] == ["note"]


@pytest.mark.parametrize(("folder", "count"), [("GEODATA", 1), ("TERRAIN", 0)])
def test_shapes_in_terrain_win(folder, count):
    changes = {"TERRAIN/LOFTEMPS.DAT": bytes(32 * 50), f"{folder}/LOFTEMPS.DAT": bytes(32 * 51)}
    assert len(messages("unknown-loftemps", changes, edit=("loftempsSet: [3]}", "loftemps: 50}"))) == count

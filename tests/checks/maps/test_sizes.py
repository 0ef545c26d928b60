import pytest

from tests.quarry import GROUND, block_map, found, messages


def test_map_of_another_size_than_its_block():
    [message] = messages("wrong-map-size", {"MAPS/QUARRY01.MAP": block_map(width=20)})
    assert "a width of 20 and a length of 10, but its block has 10 and 10" in message


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (block_map() + bytes(3), None),
        (block_map() + bytes(4), "holds 101 positions, where its heading promises 100. The game crashes"),
        (block_map()[:-1], "is cut off: it holds 99 positions"),
        (b"\n\n", "does not begin with the size of a map"),
    ],
)
def test_map_that_belies_its_heading(data, words):
    assert [words in message for message in messages("damaged-map", {"MAPS/QUARRY01.MAP": data})] == [True] * bool(
        words
    )


@pytest.mark.parametrize("name", ["QUARRY00", "QUARRY01", "BARGE00"])
def test_map_may_be_as_tall_as_the_battle_but_no_taller(name):
    assert messages("map-too-tall", {f"MAPS/{name}.MAP": block_map(height=3)}) == []
    [finding] = found("map-too-tall", {f"MAPS/{name}.MAP": block_map(height=4)})
    assert (finding.entry, finding.key) == ("STR_QUARRY_RAID", "height")
    assert finding.message.startswith(f"`MAPS/{name}.MAP` has 4 levels")


def test_resize_gives_the_height():
    edit = "{type: addCraft}", "{type: resize, size: [3, 3, 4]}, {type: addCraft}"
    assert messages("map-too-tall", {"MAPS/QUARRY01.MAP": block_map(height=4)}, edit=edit) == []


@pytest.mark.parametrize(("floor_at", "count"), [((0, 0, 1), 1), ((1, 0, 1), 0)])
def test_floor_at_the_corner_lifts_the_craft(floor_at, count):
    maps = {
        "MAPS/QUARRY00.MAP": block_map(height=2, at={floor_at: (GROUND, 0, 0, 0)}),
        "MAPS/BARGE00.MAP": block_map(height=3),
    }
    assert len(messages("map-too-tall", maps)) == count


@pytest.mark.parametrize(("level", "count"), [(0, 0), (1, 1)])
def test_item_is_judged_by_the_height_of_the_file(level, count):
    edit = "{name: QUARRY01}", f"{{name: QUARRY01, height: 4, items: {{STR_PICK: [[1, 1, {level}]]}}}}"
    assert len(messages("bad-map-item", edit=edit)) == count

import io

import pytest
from PIL import Image

from auditor import api
from auditor.assets.item_pictures import ItemPictures
from tests.support import write_mod


def sheet(size, *boxes):
    """A PNG that is clear but for some red boxes."""
    image = Image.new("P", size)
    image.putpalette([0, 255, 0, 255, 0, 0])
    for box in boxes:
        image.paste(1, box)
    image.save(data := io.BytesIO(), "PNG")
    return data.getvalue()


def picture_of(folder, index, pack, files):
    rules = f"items: [{{type: GUN, bigSprite: {index}}}]\nextraSprites: [{{type: BIGOBS.PCK, {pack}}}]\n"
    (write_mod(folder, rules) / "Art").mkdir()
    for name, data in files.items():
        (folder / "Art" / name).write_bytes(data)
    project = api.load(folder)
    png = ItemPictures(project.ruleset, project.presence).png(project.model.items["GUN"].entry)
    return png and Image.open(io.BytesIO(png))


def test_index_0_is_clear_and_the_margin_is_cut(tmp_path):
    files = {"a.png": sheet((32, 48), (2, 2, 4, 4), (8, 8, 10, 12))}
    image = picture_of(tmp_path, 100, "files: {100: Art/A.png}", files).convert("RGBA")
    assert (image.size, image.getpixel((0, 0)), image.getpixel((4, 4))[3]) == ((8, 10), (255, 0, 0, 255), 0)


def test_a_frame_of_a_sheet(tmp_path):
    pack = "width: 64, height: 96, subX: 32, subY: 48, files: {100: Art/a.png}"
    assert picture_of(tmp_path, 102, pack, {"a.png": sheet((64, 96), (0, 0, 64, 48), (0, 48, 5, 55))}).size == (5, 7)


def test_a_folder_counts_as_the_game_does(tmp_path):
    files = {f"{width}.png": sheet((32, 48), (0, 0, width, 1)) for width in (2, 10, 11)}
    assert picture_of(tmp_path, "{index: 101, mod: current}", "files: {100: Art/}", files).size == (10, 1)


def test_a_large_picture_is_cut_to_a_frame(tmp_path):
    files = {"a.png": sheet((500, 500), (0, 0, 500, 500))}
    assert picture_of(tmp_path, 100, "files: {100: Art/a.png}", files).size == (32, 48)


@pytest.mark.parametrize(
    "data",
    [b"<svg/>", sheet((32, 48), (0, 0, 9, 9))[:60], sheet((2000, 2000), (0, 0, 9, 9))],
    ids=["text", "cut", "huge"],
)
def test_a_damaged_or_huge_file_gives_no_picture(tmp_path, data):
    assert picture_of(tmp_path, 100, "files: {100: Art/a.png}", {"a.png": data}) is None

"""The readers of pictures, sounds, videos and palettes, on good files and on any garbage."""

import zlib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.assets import media
from auditor.assets.frames import Filled
from auditor.assets.pictures import DamagedError, Picture, _by_pillow, read_picture
from tests import studio

PNG = studio.picture()
SAMPLES = [studio.picture(8, 8, format=format) for format in ("PNG", "GIF", "BMP", "PCX", "TGA", "TIFF")]
SAMPLES += [studio.picture(8, 8, "RGB", "JPEG"), studio.sound(), studio.video(), studio.palette()]


@pytest.mark.parametrize(
    ("mode", "format", "loads"),
    [
        *[("P", format, True) for format in ("PNG", "GIF", "BMP", "PCX")],
        *[(mode, "PNG", False) for mode in ("RGB", "RGBA", "LA")],
        *[("L", "PNG", True), ("RGB", "BMP", False), ("RGB", "JPEG", False)],
    ],
)
def test_only_pictures_of_8_bits_load(mode, format, loads):
    assert read_picture(studio.picture(5, 7, mode, format))[:3] == (5, 7, loads)


@pytest.mark.parametrize("options", [{}, {"transparency": 5}, {"mode": "L"}, {"mode": "RGBA"}])
def test_the_quick_way_through_a_png_agrees_with_pillow(options):
    data = studio.picture(**options)
    assert read_picture(data)[:3] == _by_pillow(data)[:3]
    assert read_picture(data)[4:] == _by_pillow(data)[4:]


@pytest.mark.parametrize(
    ("data", "words"),
    [(b"", "no picture"), (b"some text", "no picture"), (PNG[:-40], "cut off"), (PNG[:20], "cut off")],
)
def test_damage_is_named(data, words):
    with pytest.raises(DamagedError, match=words):
        read_picture(data)


def test_flaws_that_the_game_bears():
    with_bad_note = PNG[:33] + b"\0\0\0\3tEXta\0b\0\0\0\0" + PNG[33:]
    assert read_picture(with_bad_note) == read_picture(PNG[:-12]) == read_picture(PNG)


def test_a_picture_that_claims_a_huge_size_is_not_decoded():
    heading = b"IHDR" + (60_000).to_bytes(4) * 2 + PNG[24:29]
    with pytest.raises(DamagedError, match="too many pixels"):
        read_picture(PNG[:12] + heading + zlib.crc32(heading).to_bytes(4) + PNG[33:-20])


@settings(max_examples=400)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(0, 150), st.binary(max_size=4)), max_size=4),
    st.integers(0, 2000),
)
def test_any_damage_gives_a_verdict(data, edits, length):
    for at, new in edits:
        data = data[:at] + new + data[at + len(new) :]
    data = data[:length]
    with suppress(DamagedError):
        assert isinstance(read_picture(data), Picture | None)
    for judge in (media.sound_flaw, media.video_flaw, media.palette_flaw):
        assert isinstance(judge(data), str | None)


def test_a_palette_needs_all_its_colors():
    assert media.read_palette(studio.palette()) == studio.PALETTE
    assert [media.palette_flaw(studio.palette(count)) for count in (256, 16, 0)] == [
        None,
        "a palette with only 16 of its 256 colors",
        "not a palette in the JASC text format",
    ]


RANGES = st.builds(range, st.integers(-3, 30), st.integers(-3, 30))


@given(st.lists(RANGES, max_size=5), RANGES)
def test_filled_indexes_are_those_of_their_ranges(ranges, wanted):
    filled, plain = Filled(ranges), {index for each in ranges for index in each}
    assert {index for index in range(-5, 35) if index in filled} == plain
    assert filled.first_gap(wanted) == next((index for index in wanted if index not in plain), None)

"""Whatever bytes the files hold, the rules end with findings and not with an exception."""

from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.assets.map_files import read_map, read_routes
from auditor.assets.tile_sets import frames_written, read_tiles
from tests.quarry import files, found

BINARY = {path: data for path, data in files().items() if isinstance(data, bytes)}


@st.composite
def damaged(draw):
    changes = {}
    for path in draw(st.lists(st.sampled_from(sorted(BINARY)), min_size=1, max_size=5)):
        data = bytearray(BINARY[path] + draw(st.binary(max_size=70)))
        for position, byte in draw(st.lists(st.tuples(st.integers(0, 130), st.integers(0, 255)), max_size=12)):
            data[position : position + 1] = [byte]
        changes[path] = bytes(data[: draw(st.none() | st.integers(0, len(data)))])
    return changes


@settings(max_examples=60)
@given(damaged())
def test_damaged_files_give_findings_with_a_place(changes):
    assert all(finding.line >= 1 for finding in found(None, changes | {"GEODATA/LOFTEMPS.DAT": bytes(320)}))


@given(st.binary(max_size=200))
def test_readers_take_whole_records_only(data):
    assert len(read_tiles(data)) == len(data) // 62
    assert len(read_routes(data)) == len(data) // 24
    assert read_map(data).positions_written == max(0, len(data) - 3) // 4


@given(st.lists(st.lists(st.sampled_from([b"\x05", b"\xfe\xfe", b"\xfe\xff", b"\xfe\x03"]), max_size=4), max_size=5))
def test_frames_of_a_pck_are_counted(frames):
    pck = b"".join(b"\x01" + b"".join(pixels) + b"\xff" for pixels in frames)
    assert [frames_written(pck, most) for most in range(7)] == [min(most, len(frames)) for most in range(7)]

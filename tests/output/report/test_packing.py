import base64
import zlib

import numpy as np
import pytest

from auditor.output.report.figures import FIGURES
from auditor.output.report.packing import Table, pack


def unpack(packed):
    data, count = zlib.decompress(base64.b64decode(packed["data"])), packed["count"]
    return [packed["least"] + int.from_bytes(data[at::count], "little") for at in range(count)]


@pytest.mark.parametrize("numbers", [[], [7, 7], [0, 255], [0, 256], [-3, 2**40, 0]])
def test_numbers_survive(numbers):
    assert unpack(pack(np.array(numbers))) == numbers


def test_equal_rows_and_columns_are_kept_once():
    table = Table()
    assert table.add(np.array([[5, 9, 5], [1, 2, 1], [5, 9, 5]])).tolist() == [0, 1, 0]
    [chunk] = table.packed()["chunks"]
    assert (unpack(chunk["columns"]), unpack(chunk["cells"])) == ([0, 1, 0], [5, 1, 9, 2])


def test_rounding_keeps_a_little_apart_from_nothing_and_nearly_from_always():
    assert FIGURES["health"].half_steps(np.array([0, 0.001, -0.001, 0.999, 12.346])).tolist() == [0, 1, -1, 200, 2470]
    assert FIGURES["p_kill"].half_steps(np.array([0, 1e-6, 0.5, 0.9999, 1])).tolist() == [0, 1, 1000, 1999, 2000]

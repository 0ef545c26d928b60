"""Tables of figures, small enough to stand in a page. `assets/unpack.js` reads them."""

import base64
import hashlib
import zlib
from collections.abc import Callable
from typing import TypedDict

import numpy as np

from auditor.symbolic.terms import Array

_CHUNK_ROWS = 256
_COMPRESSION = 4  # the usual level takes far longer, and saves little


class Packed(TypedDict):
    """Whole numbers less their least, lowest bytes first. Bytes of equal weight stand together and compress well."""

    count: int
    least: int
    data: str


class Chunk(TypedDict):
    """Some rows. Armors that agree in all of them share a column."""

    columns: Packed  # by armor
    cells: Packed  # by column, then by row


class PackedTable(TypedDict):
    rows: Packed  # the number of each row that was added, counted through the chunks
    chunks: list[Chunk]


def pack(numbers: Array) -> Packed:
    flat = numbers.astype("<i8").ravel()
    least = int(flat.min()) if flat.size else 0
    flat -= least
    width = (int(flat.max(initial=0)).bit_length() + 7) // 8
    planes = flat.view(np.uint8).reshape(-1, 8).T[:width]
    data = zlib.compress(planes.tobytes(), _COMPRESSION)
    return {"count": flat.size, "least": least, "data": base64.b64encode(data).decode()}


class Table:
    """Rows of one number for each armor. Equal rows are kept once, and are packed as soon as a chunk is full."""

    def __init__(self, whole_numbers: Callable[[Array], Array] = np.asarray) -> None:
        self._whole_numbers = whole_numbers
        self._numbers: dict[bytes, int] = {}
        self._added: list[int] = []
        self._waiting: list[Array] = []
        self._chunks: list[Chunk] = []

    def add(self, rows: Array, chosen: Array | None = None) -> Array:
        """The last axis is the armors. Returns the number of each row, which equal rows have in common.

        `chosen` adds the rows at these places of the first axis instead, each as often as it is named.
        """
        numbers = np.reshape([self._number(row) for row in rows.reshape(-1, rows.shape[-1])], rows.shape[:-1])
        numbers = numbers if chosen is None else numbers[chosen]
        self._added += numbers.ravel().tolist()
        return numbers

    def packed(self) -> PackedTable:
        self._close_chunk()
        return {"rows": pack(np.array(self._added)), "chunks": self._chunks}

    def _number(self, row: Array) -> int:
        digest = hashlib.sha256(row.tobytes()).digest()
        if digest not in self._numbers:
            self._numbers[digest] = len(self._numbers)
            self._waiting.append(row.copy())
            if len(self._waiting) == _CHUNK_ROWS:
                self._close_chunk()
        return self._numbers[digest]

    def _close_chunk(self) -> None:
        if self._waiting:
            cells = np.ascontiguousarray(self._whole_numbers(np.array(self._waiting)).T, np.int64)
            # This also sorts the columns, which puts alike ones within reach of the compressor.
            _, firsts, columns = np.unique(cells.view(f"V{cells[0].nbytes}").ravel(), True, True)
            self._chunks.append({"columns": pack(columns), "cells": pack(cells[firsts])})
            self._waiting = []

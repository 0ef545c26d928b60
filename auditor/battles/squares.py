"""Sets of the squares of a map, each of 10 by 10 tiles."""

from auditor.battles.terrains import Shape

Square = tuple[int, int]
Squares = int  # a bit for each square
Rects = tuple[tuple[int, ...], ...]

LARGEST_SIDE = 20  # in squares; a larger map is not judged


class Spots:
    """Where a shape can lie on an empty map, as `selectPosition` sees it."""

    def __init__(self) -> None:
        self._known: dict[tuple[Shape, Rects, Shape], list[tuple[Square, Squares]]] = {}
        self._inside: dict[tuple[Shape, Rects], Squares] = {}

    def of(self, size: Shape, rects: Rects, shape: Shape) -> list[tuple[Square, Squares]]:
        if (size, rects, shape) not in self._known:
            corners = {
                (x, y): None
                for left, top, width, length in rects or [(0, 0, *size)]
                for x in range(max(left, 0), min(left + width, size[0]) - max(shape[0], 1) + 1)
                for y in range(max(top, 0), min(top + length, size[1]) - max(shape[1], 1) + 1)
            }
            self._known[size, rects, shape] = [(corner, covered(corner, shape)) for corner in corners]
        return self._known[size, rects, shape]

    def inside(self, size: Shape, rects: Rects) -> Squares:
        """The squares of the map that lie in any of the `rects`."""
        if (size, rects) not in self._inside:
            self._inside[size, rects] = sum(square for _, square in self.of(size, rects, (1, 1)))
        return self._inside[size, rects]


def covered(corner: Square, shape: Shape) -> Squares:
    width, length = (min(max(side, 0), LARGEST_SIDE) for side in shape)
    row = (1 << width) - 1 << corner[0]
    return sum(row << LARGEST_SIDE * y for y in range(corner[1], corner[1] + length))

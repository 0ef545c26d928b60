"""The names and sizes of the engine's own files, which are known even where only its rulesets are at hand."""

from collections.abc import Collection
from pathlib import Path

BASE_GAMES = ("xcom1", "xcom2")


def engine_files(mod_ids: Collection[str]) -> dict[str, int]:
    """The size of each file of `common` and of the base game among these mods, by its path in lower case."""
    sizes = {}
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        layer, size, path = line.split(" ", 2)
        if layer == "common" or (layer in BASE_GAMES and layer in mod_ids):
            sizes[path.lower()] = int(size)
    return sizes

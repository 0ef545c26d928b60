"""The patterns of the configuration: `*`, `?` and `[abc]`, the same on every system."""

from collections.abc import Iterable
from fnmatch import fnmatchcase


def name_matches(name: str, patterns: Iterable[str]) -> bool:
    return any(name == pattern or fnmatchcase(name, pattern) for pattern in patterns)


def file_matches(path: str, patterns: Iterable[str]) -> bool:
    """A pattern names a file or a folder inside the mod, or a file's bare name. As in the game, case is ignored."""
    for written in patterns:
        pattern = written.lower().replace("\\", "/").replace("**/", "*").removeprefix("./").strip("/")
        if name_matches(path.lower(), (pattern, f"{pattern}/*")) or fnmatchcase(path.lower().split("/")[-1], pattern):
            return True
    return False

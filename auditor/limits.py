"""How much the loader takes from an untrusted mod. Each limit is far above what the largest public mods need."""

from auditor.errors import AuditError

MIB = 1024 * 1024

FILE_BYTES = 32 * MIB
MOD_BYTES = 256 * MIB  # all the text that is read from one mod or zip
ZIP_IN_GIT_BYTES = 512 * MIB  # such a zip is held in memory
MOD_ART_BYTES = 2048 * MIB  # all else that is read from it
MOD_FILES = 500_000  # files and folders in a mod, or entries in a zip
FOLDER_DEPTH = 64
MODS = 500  # in one audit, masters included, or in one zip
FILE_MARKS = 2_500_000  # line ends, commas, colons, dashes and brackets in one file, which bound its nodes
MOD_MARKS = 20_000_000
NESTING = 64  # lists and blocks inside each other, as written
ALIAS_NESTING = 100  # the same through aliases; the engine allows a chain of 64 `refNode`s
# The nodes that the aliases of one file stand for. This grows with the file, so that many tiny files gain little.
ALIAS_NODES = 5_000_000
ALIAS_NODES_PER_CHARACTER = 50
STRAY_PLACES = 1000  # places with stray white space that are reported in one file
SCRIPT_STEPS = 20_000  # statements in one run of one script
POWER = 100_000  # of one attack before the roll in `hit`; the matrix rolls stronger ones more slowly

_TOO_LARGE = f"This file is larger than {FILE_BYTES // MIB} MiB, so it was not read."


class LimitError(AuditError):
    """The input is past one of the limits."""


class Budget:
    """What has been read of one mod. A file counts once, and counts even if it is refused."""

    def __init__(self) -> None:
        self._admitted: set[str] = set()
        self._bytes = 0
        self._marks = 0
        self._art_bytes = 0

    def spend_on_art(self, size: int) -> None:
        """Raises `LimitError` if a file that is not text, or the mod with it, is too large to be read whole."""
        if size > FILE_BYTES:
            raise LimitError(_TOO_LARGE)
        if self._art_bytes + size > MOD_ART_BYTES:
            raise LimitError(f"The mod's files come to over {MOD_ART_BYTES // MIB:,} MiB, so this one was not read.")
        self._art_bytes += size

    def room(self, name: str) -> int:
        """The size past which the file will be refused, so that there is no need to read on."""
        if name in self._admitted:
            return FILE_BYTES
        return 0 if self._marks > MOD_MARKS else max(0, min(FILE_BYTES, MOD_BYTES - self._bytes))

    def spend(self, name: str, data: bytes) -> None:
        """Raises `LimitError` if the file, or the mod with it, is too large."""
        if name in self._admitted and len(data) <= FILE_BYTES:
            return
        self._bytes += len(data)
        if len(data) > FILE_BYTES:
            raise LimitError(_TOO_LARGE)
        marks = len(data) - len(data.translate(None, b"\r\n,:-[{?")) - data.count(b"\r\n")
        if marks > FILE_MARKS:
            raise LimitError(f"This file has over {FILE_MARKS:,} lines and values, so it was not read.")
        self._marks += marks
        if self._bytes > MOD_BYTES or self._marks > MOD_MARKS:
            size = f"{MOD_BYTES // MIB} MiB or {MOD_MARKS:,} lines and values"
            raise LimitError(f"The mod's files come to over {size}, so this one was not read.")
        self._admitted.add(name)

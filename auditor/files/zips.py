"""Zipped mods. Nothing is ever unpacked to disk."""

import io
import zipfile
import zlib
from pathlib import Path

from auditor import limits
from auditor.errors import AuditError
from auditor.files.mod_files import METADATA, ModFiles
from auditor.limits import LimitError

Entries = dict[str, zipfile.ZipInfo]  # by their paths; that of a folder ends in a slash

_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, OverflowError, RuntimeError)
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # all that the engine unpacks
_ENCRYPTED = 0x1
_NAMED_IN_UTF_8 = 0x800


class ZipFiles(ModFiles):
    """A mod at the root of a zip, or in one of its top folders."""

    def __init__(
        self, path: Path, folder: str, archive: zipfile.ZipFile, entries: Entries, budget: limits.Budget
    ) -> None:
        super().__init__((path / folder).as_posix(), folder or path.stem, budget)
        self.is_listed = not folder or "" in entries  # the game looks for mods only in folders that have an entry
        self._archive = archive
        self._entries: Entries = {}
        self._passed_over: dict[str, str] = {}
        for name, entry in entries.items():
            if name and not name.endswith("/"):
                if reason := _why_passed_over(entry):
                    self._passed_over[name] = reason
                else:
                    self._entries[name] = entry

    def names(self) -> list[str]:
        return list(self._entries)

    def passed_over(self) -> dict[str, str]:
        return self._passed_over

    def size(self, name: str) -> int:
        return self._entries[name].file_size

    def read(self, name: str, at_most: int) -> bytes:
        try:
            with self._archive.open(self._entries[name]) as file:
                return file.read(at_most)
        except (KeyError, *_ERRORS) as error:
            raise AuditError(f"`{name}` cannot be unpacked: {error}.") from error


class _ZipOnDisk(io.RawIOBase):
    """Opens the file anew for each read, so that it is never locked, and a forked worker shares no position in it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._size = path.stat().st_size
        self._position = 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        position = offset + {io.SEEK_SET: 0, io.SEEK_CUR: self._position, io.SEEK_END: self._size}[whence]
        if position < 0:
            raise OSError("The file is too short.")
        self._position = position
        return position

    def read(self, size: int = -1, /) -> bytes:
        # `zipfile` reads the list of contents in one piece, whatever its size, and makes an object of every line.
        if size > limits.FILE_BYTES + 1:
            limit = limits.FILE_BYTES // limits.MIB
            raise LimitError(f"{self._path.as_posix()} has a list of contents of over {limit} MiB.")
        with self._path.open("rb", buffering=0) as file:
            file.seek(self._position)
            data = file.read(size)
        self._position += len(data)
        return data


def mods_in_zip(path: Path, data: bytes | None = None) -> list[ModFiles]:
    """Mirrors `FileMap::scanModZipRW`. `data` is the zip's content, if that is not to be read from its path."""
    archive = _open(path, data)
    entries = _entries_of(archive)
    folders = {"": entries} if _has_metadata(entries) else _by_top_folder(entries)
    mods = sorted(folder for folder, files in folders.items() if _has_metadata(files))
    if not mods:
        raise AuditError(
            f"{path.as_posix()} holds no mod that the game would find: `{METADATA}` must be at the top of the zip or "
            "one folder down, with ordinary (deflate) compression and no password."
        )
    if len(mods) > limits.MODS:
        raise LimitError(f"{path.as_posix()} holds over {limits.MODS:,} mods.")
    budget = limits.Budget()  # one for all, or a small zip could unpack to any size
    return [ZipFiles(path, folder, archive, folders[folder], budget) for folder in mods]


def resources_in_zip(path: Path) -> ModFiles:
    """The files of a zip such as `UFO.zip`, which may lie in a folder of its name."""
    archive = _open(path)
    entries = _entries_of(archive)
    inside = _by_top_folder(entries).get(path.stem)
    return ZipFiles(path, path.stem if inside else "", archive, inside or entries, limits.Budget())


def _open(path: Path, data: bytes | None = None) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(_ZipOnDisk(path) if data is None else io.BytesIO(data))
    except LimitError:
        raise
    except _ERRORS as error:
        raise AuditError(f"{path.as_posix()} is not a readable zip file. Give a mod's folder or its zip.") from error
    if len(archive.infolist()) > limits.MOD_FILES:
        raise LimitError(f"{path.as_posix()} holds over {limits.MOD_FILES:,} entries.")
    return archive


def _entries_of(archive: zipfile.ZipFile) -> Entries:
    entries = {}
    for entry in archive.infolist():
        name = (_name_in_utf_8(entry) or entry.filename).replace("\\", "/")
        if not name.startswith("/") and ".." not in name.split("/"):
            entries[name] = entry
    return entries


def _by_top_folder(entries: Entries) -> dict[str, Entries]:
    folders: dict[str, Entries] = {}
    for name, entry in entries.items():
        folder, slash, rest = name.partition("/")
        if slash:
            folders.setdefault(folder, {})[rest] = entry
    return folders


def _has_metadata(entries: Entries) -> bool:
    return any(name.lower() == METADATA and not _why_passed_over(entry) for name, entry in entries.items())


def _why_passed_over(entry: zipfile.ZipInfo) -> str | None:
    """`VFSLayer::mapZip`."""
    if entry.flag_bits & _ENCRYPTED:
        return "encrypted"
    if entry.compress_type not in _METHODS:
        return "packed with another method than deflate"
    return "not named in UTF-8" if _name_in_utf_8(entry) is None else None


def _name_in_utf_8(entry: zipfile.ZipInfo) -> str | None:
    """The game takes the bytes of a name for UTF-8, whatever the zip says of them."""
    if entry.flag_bits & _NAMED_IN_UTF_8:
        return entry.filename
    try:
        return entry.orig_filename.encode("cp437").decode("utf-8")
    except UnicodeError:
        return None

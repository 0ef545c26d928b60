"""Writing a file whole or not at all."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from auditor.errors import AuditError


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """A UTF-8 stream that takes the place of `path` once the block has ended without an error."""
    with _draft_of(path) as draft, draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as stream:
        yield stream


def write_text(path: Path, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text)


def write_bytes(path: Path, data: bytes) -> None:
    with _draft_of(path) as draft:
        draft.write_bytes(data)


def create(path: Path, data: bytes) -> None:
    """Write a new file, and the folders above it. One that has appeared meanwhile is not replaced."""
    with _errors_explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(exist_ok=False)
        try:
            path.write_bytes(data)
        except BaseException:
            path.unlink()
            raise


def swap_content(path: Path, old: bytes, new: bytes) -> None:
    """Write a file of the user's, unless it no longer holds `old`. That is looked at as late as can be."""
    changed = AuditError(f"Cannot write {path}: it has changed since it was read. Run this again.")
    if path.is_symlink() or not path.is_file():
        raise changed
    with _draft_of(path) as draft:
        with draft.open("wb") as stream:
            stream.write(new)
            stream.flush()
            os.fsync(stream.fileno())  # or a power cut could leave neither the old content nor the new
        if path.read_bytes() != old:
            raise changed


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """An empty file beside `path`, which takes its place once the block has ended without an error."""
    with _errors_explained(path):
        if path.exists() and not path.is_file():  # a pipe or a device cannot be swapped
            yield path
            return
        if path.exists() and _is_read_only(path):  # on Windows its draft could be neither moved nor deleted
            raise AuditError(f"Cannot write {path}: it is read-only.")
        draft = path.with_name(f".{path.name[:100]}.{os.urandom(4).hex()}.tmp")
        draft.touch(exist_ok=False)
        try:
            if path.is_file():
                _copy_rights(path, draft)
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def _is_read_only(path: Path) -> bool:
    """Even to an administrator, whom the system would let write."""
    return not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)


def _copy_rights(path: Path, draft: Path) -> None:
    if sys.platform != "win32":
        status = path.stat()
        for user, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):  # only an administrator may give a file away
                os.chown(draft, user, group)
    shutil.copymode(path, draft)


@contextmanager
def _errors_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        # Windows does not let a file be replaced while a spreadsheet or a viewer has it open.
        in_use = sys.platform == "win32" and isinstance(error, PermissionError)
        advice = " If another program has it open, close it there." * in_use
        raise AuditError(f"Cannot write {path}: {error.strerror or error}.{advice}") from error

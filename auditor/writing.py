"""Writing a file whole or not at all."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from auditor.errors import AuditError


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """A UTF-8 stream that takes the place of `path` once the block has ended without an error."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be swapped
            with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as stream:
                yield stream
        else:
            with _draft_of(path) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        # Windows does not let a file be replaced while a spreadsheet or a viewer has it open.
        in_use = sys.platform == "win32" and isinstance(error, PermissionError)
        advice = " If another program has it open, close it there." * in_use
        raise AuditError(f"Cannot write {path}: {error.strerror or error}.{advice}") from error


@contextmanager
def _draft_of(path: Path) -> Iterator[TextIO]:
    if path.exists() and not os.access(path, os.W_OK):  # on Windows its draft could be neither moved nor deleted
        raise AuditError(f"Cannot write {path}: it is read-only.")
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("x", encoding="utf-8", errors="backslashreplace", newline="") as stream:
            yield stream
        if path.is_file():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text)

"""The contents of files in a git repository, fetched one by one from a git that keeps running."""

import os
import re
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import IO

from auditor import limits
from auditor.errors import AuditError
from auditor.files.git import start_git

_POINTER = re.compile(rb"version https://git-lfs\S*\s+oid sha256:([0-9a-f]{64})\s")
_POINTER_SIZES = range(120, 200)


class Blobs:
    """Where a blob is a pointer of Git LFS and the repository has what it points at, that stands in for it."""

    def __init__(self, repository: Path) -> None:
        self._repository = repository
        self._gits: dict[tuple[int, str], subprocess.Popen[bytes]] = {}
        self._large_files = repository / ".git" / "lfs" / "objects"
        self._has_large_files = self._large_files.is_dir()

    def size(self, blob: str) -> int:
        large = self._large_file(blob)
        return large.stat().st_size if large else self._ask("--batch-check", blob)[0]

    def read(self, blob: str, at_most: int) -> bytes:
        if large := self._large_file(blob):
            with large.open("rb") as file:
                return file.read(min(at_most, large.stat().st_size))
        return self._content(blob, at_most)

    def close(self) -> None:
        while self._gits:
            _, process = self._gits.popitem()
            with suppress(OSError), process:
                process.kill()

    def _large_file(self, blob: str) -> Path | None:
        if not self._has_large_files or self._ask("--batch-check", blob)[0] not in _POINTER_SIZES:
            return None
        pointer = _POINTER.match(self._content(blob, _POINTER_SIZES.stop))
        if pointer is None:
            return None
        name = pointer[1].decode()
        path = self._large_files / name[:2] / name[2:4] / name
        return path if os.access(path, os.R_OK) else None

    def _content(self, blob: str, at_most: int) -> bytes:
        size, answer = self._ask("--batch", blob)
        data = answer.read(min(size, at_most))
        for rest in range(size + 1 - len(data), 0, -limits.MIB):  # git sends it all, and then a line end
            answer.read(min(rest, limits.MIB))
        return data

    def _ask(self, mode: str, blob: str) -> tuple[int, IO[bytes]]:
        """The size of a blob, and the stream on which git's answer goes on."""
        key = os.getpid(), mode  # a forked worker must not talk to its parent's git
        if key not in self._gits:
            self._gits[key] = start_git(self._repository, "cat-file", f"{mode}=%(objectsize)")
        question, answer = self._gits[key].stdin, self._gits[key].stdout
        assert question
        assert answer
        try:
            question.write(f"{blob}\n".encode())
            question.flush()
            return int(answer.readline()), answer
        except (OSError, ValueError) as error:
            raise AuditError("The repository does not have this file's content in that revision.") from error

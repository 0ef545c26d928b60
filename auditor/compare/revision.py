"""A copy of the mods as a git revision has them. The work tree and the index are not touched."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from auditor.errors import AuditError
from auditor.files.git import GitError, git, repository_of, require_plain

MAX_TOTAL_BYTES = 512 * 1024 * 1024
_TEXT_SUFFIXES = (".rul", ".yml", ".yaml")  # art and sounds, often gigabytes, stay in the repository


@dataclass(frozen=True)
class Export:
    repository: Path
    copy: Path

    def old(self, path: Path) -> Path | None:
        """The copy of a file or folder of the work tree; None if the revision does not have it."""
        path = path.resolve()
        if not path.is_relative_to(self.repository):
            return None
        copied = self.copy / path.relative_to(self.repository)
        return copied if copied.exists() else None

    def original(self, file: str) -> str:
        """The path in the work tree that a copied file stands for."""
        if not Path(file).is_relative_to(self.copy):
            return file
        path = self.repository / Path(file).relative_to(self.copy)
        return (
            Path(os.path.relpath(path)) if Path.cwd().resolve().is_relative_to(self.repository) else path
        ).as_posix()


@contextmanager
def exported(repository: Path, commit: str, folders: Sequence[Path], zips: Sequence[Path]) -> Iterator[Export]:
    """The rulesets and strings below `folders`, and the `zips`, as far as they lie in the repository."""
    with TemporaryDirectory(prefix="oxce-audit-", ignore_cleanup_errors=True) as scratch:
        # A mod without an `id` is known by its folder's name.
        export = Export(repository, Path(scratch).resolve() / repository.name)
        blobs = _blobs(repository, commit, _inside(repository, folders), _inside(repository, zips))
        _write(export, blobs)
        yield export


def find_commit(revision: str, mod: Path) -> tuple[Path, str]:
    """The repository that holds the mod, and the id of the commit."""
    require_plain(revision, "revision")
    repository = repository_of(mod)
    if repository is None:
        raise AuditError(f"There is no folder `{revision}`, and {mod} is not in a git repository.")
    try:
        found = git(repository, "rev-parse", "--verify", "--end-of-options", revision).decode().strip()
        return repository, git(repository, "rev-parse", "--verify", f"{found}^{{commit}}").decode().strip()
    except GitError as error:
        raise AuditError(
            f"Cannot find the revision `{revision}` in {repository}. A shallow clone, as CI services make, has to "
            f"fetch it first. git says: {error}"
        ) from error


def _inside(repository: Path, paths: Sequence[Path]) -> list[str]:
    resolved = [path.resolve() for path in paths]
    return [path.relative_to(repository).as_posix() for path in resolved if path.is_relative_to(repository)]


def _blobs(repository: Path, commit: str, folders: list[str], zips: list[str]) -> dict[str, str]:
    """The object id of each wanted file. Links and submodules are left out."""
    blobs = {}
    listing = git(repository, "ls-tree", "-r", "-z", commit, "--", *folders, *zips)
    for row in listing.decode(errors="replace").split("\0")[:-1]:
        facts, name = row.split("\t", 1)
        mode, _, blob = facts.split()
        if mode.startswith("100") and (name.lower().endswith(_TEXT_SUFFIXES) or name in zips):
            blobs[name] = blob
    return blobs


def _write(export: Export, blobs: dict[str, str]) -> None:
    request = "".join(f"{blob}\n" for blob in blobs.values()).encode()
    sizes = git(export.repository, "cat-file", "--batch-check=%(objectsize)", stdin=request).split()
    if sum(int(size) for size in sizes if size.isdigit()) > MAX_TOTAL_BYTES:
        raise AuditError(f"The rulesets of that revision are larger than {MAX_TOTAL_BYTES >> 20} MB.")
    contents = BytesIO(git(export.repository, "cat-file", "--batch=%(objectsize)", stdin=request))
    for name in blobs:
        size, target = contents.readline().strip(), (export.copy / name).resolve()
        if not size.isdigit() or not target.is_relative_to(export.copy):
            raise AuditError(f"Cannot take `{name}` from that revision: the repository is damaged.")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(contents.read(int(size)))
        except OSError as error:
            raise AuditError(f"Cannot copy `{name}` from that revision: {error.strerror}.") from error
        contents.readline()

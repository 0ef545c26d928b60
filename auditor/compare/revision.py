"""From the name of a git revision to its commit."""

from pathlib import Path

from auditor.errors import AuditError
from auditor.files.git import GitError, git, repository_of, require_plain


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

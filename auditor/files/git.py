"""Running git, with whatever a user or a mod supplies kept as text."""

import os
import re
import subprocess
from pathlib import Path

from auditor.errors import AuditError

# Inside a hook these point at the repository that is being committed to, whatever folder git runs in.
_HOOK_VARIABLES = {"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR"}
_DEFAULTS = {"GIT_ALLOW_PROTOCOL": "file:git:http:https:ssh", "GIT_TERMINAL_PROMPT": "0", "GIT_LITERAL_PATHSPECS": "1"}


class GitError(AuditError):
    """git ran and failed; the message is its own."""


def git(folder: Path, *arguments: str) -> bytes:
    with start_git(folder, *arguments, errors=subprocess.PIPE) as process:
        output, complaint = process.communicate()
    if process.returncode and b"safe.directory" in complaint:  # these words are the same in every language
        raise _not_trusted(folder, complaint.decode(errors="replace"))
    if process.returncode:
        raise GitError(" ".join(complaint.decode(errors="replace").split()))
    return output


def _not_trusted(folder: Path, complaint: str) -> AuditError:
    """Whether to trust it is for the user to say: a repository's settings can make git run any command."""
    spelt = re.search(r"--add safe\.directory (.+)", complaint)  # git knows how to write a network path
    return AuditError(
        "git refuses a repository that belongs to another user, as in a container or on a shared or removable drive. "
        f"If you trust it, run: git config --global --add safe.directory {spelt[1].strip() if spelt else folder}"
    )


def start_git(folder: Path, *arguments: str, errors: int = subprocess.DEVNULL) -> subprocess.Popen[bytes]:
    # Else Windows would take a `git.exe` in the current folder, which may be a mod from anyone, before the real one.
    os.environ.setdefault("NoDefaultCurrentDirectoryInExePath", "1")
    environment = _DEFAULTS | {name: value for name, value in os.environ.items() if name not in _HOOK_VARIABLES}
    command = ["git", "-C", str(folder), *arguments]
    try:
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, env=environment)
    except OSError as error:
        raise AuditError(f"This needs git, which could not be started: {error.strerror}.") from error


def require_plain(text: str, what: str) -> None:
    """Refuse text that git could take for an option."""
    if not text or text.startswith("-") or not text.isprintable():
        raise AuditError(f"`{text}` is not a {what}.")


def repository_of(path: Path) -> Path | None:
    """The top folder of the work tree that holds `path`. This needs no git."""
    path = path.resolve()
    return next((folder for folder in (path, *path.parents) if os.path.lexists(folder / ".git")), None)

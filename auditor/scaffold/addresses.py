"""Where on GitHub a workflow finds this auditor and a mod's masters."""

import json
import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from auditor.errors import AuditError
from auditor.files.git import git, repository_of

_REPOSITORY = r"[A-Za-z0-9][A-Za-z0-9-]*/[A-Za-z0-9_.-]+?"
_ON_GITHUB = re.compile(rf"(?:\w+://)?(?:[^/@]+@)?github\.com[:/]({_REPOSITORY})(?:\.git)?/?")


def repository_name(text: str) -> str:
    """`OWNER/NAME`, which the user gives as that or as an address."""
    if name := text if re.fullmatch(_REPOSITORY, text) else _name_in(text):
        return name
    raise AuditError(f"`{text}` is no repository on GitHub. Write it as OWNER/NAME.")


def action_address(text: str) -> str:
    name, _, revision = text.rpartition("@")
    if not name or not re.fullmatch(r"[\w./-]+", revision, re.ASCII):
        raise AuditError(f"`{text}` names no tag or commit. Write it as OWNER/NAME@REVISION.")
    return f"{repository_name(name)}@{revision}"


def own_address() -> str | None:
    """From pip's note of what it has installed: a repository, or a clone on this machine."""
    from importlib.metadata import PackageNotFoundError, distribution  # both are slow to import
    from urllib.request import url2pathname

    with suppress(PackageNotFoundError, AuditError, ValueError, KeyError):
        note = json.loads(distribution("oxce-auditor").read_text("direct_url.json") or "{}")
        if "vcs_info" in note:
            name, commit = _name_in(note["url"]), note["vcs_info"]["commit_id"]
        else:
            clone = Path(url2pathname(urlsplit(note["url"]).path))
            if repository_of(clone) != clone.resolve():
                return None
            # The newest commit that GitHub is known to have.
            name, commit = origin_of(clone), git(clone, "merge-base", "HEAD", "origin/HEAD").decode().strip()
        return f"{name}@{commit}" if name else None
    return None


def origin_of(repository: Path) -> str | None:
    """The `OWNER/NAME` that it was cloned from. A password in the address is left behind."""
    with suppress(AuditError):
        return _name_in(git(repository, "config", "--get", "remote.origin.url").decode(errors="replace").strip())
    return None


def _name_in(address: str) -> str | None:
    match = _ON_GITHUB.fullmatch(address)
    return match[1] if match else None

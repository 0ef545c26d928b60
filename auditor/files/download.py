"""Fetching the base game's rulesets and strings from the engine's repository into the user's cache."""

import os
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from auditor.errors import AuditError
from auditor.files.game import checkout_folder, is_game
from auditor.files.git import GitError, git, require_plain

ENGINE_URL = "https://github.com/MeridianOXC/OpenXcom.git"
ENGINE_BRANCH = "oxce-plus"

_WANTED = (
    "/bin/standard/**/*.rul",
    "/bin/standard/*/metadata.yml",
    "/bin/standard/*/Language/**/*.yml",
    "/bin/common/Language/**/*.yml",
)
_GIT_SETTINGS = {
    "core.sparseCheckout": "true",
    "core.sparseCheckoutCone": "false",
    "core.symlinks": "false",
    "core.longpaths": "true",  # for Windows
    "maintenance.auto": "false",  # Windows cannot move a folder in which git is still at work
}
_REMOTE_HELPER = re.compile(r"[\w+.-]+::")  # such as `ext::`, which runs a command
_REFSPEC_SYNTAX = re.compile(r"^\+|[:*^ ]")


def get_game(url: str = ENGINE_URL, revision: str = ENGINE_BRANCH) -> Path:
    """Fetch one revision and return the game's folder. If that fails, an earlier checkout stays as it is."""
    require_plain(url, "repository's URL")
    require_plain(revision, "branch, tag or commit")
    if _REMOTE_HELPER.match(url):
        raise AuditError(f"`{url}` is not a repository's URL.")
    if _REFSPEC_SYNTAX.search(revision):
        raise AuditError(f"`{revision}` is not a branch, tag or commit.")
    source = str(Path(url).resolve()) if os.path.exists(url) else url  # noqa: PTH110 - pathlib's raises for some URLs
    target = checkout_folder()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=target.parent, prefix="fetching-", ignore_cleanup_errors=True) as scratch:
            fresh = Path(scratch, "new")
            _check_out(source, revision, fresh)
            if not is_game(fresh / "bin"):
                raise AuditError(f"{url} has no `bin/standard/xcom1` at `{revision}`: it is not the engine.")
            _swap(fresh, target, Path(scratch, "old"))
    except GitError as error:
        raise AuditError(f"Cannot fetch `{revision}` from {url}. git says: {error}") from error
    except OSError as error:
        raise AuditError(f"Cannot write to {target.parent}: {error.strerror}.") from error
    return target / "bin"


def _swap(fresh: Path, target: Path, aside: Path) -> None:
    """On Windows a virus scanner can hold on to new files, so the second move may fail after the first."""
    try:
        if target.exists():
            target.rename(aside)
        fresh.rename(target)
    finally:
        if aside.exists() and not target.exists():
            aside.rename(target)


def _check_out(url: str, revision: str, folder: Path) -> None:
    folder.mkdir()
    git(folder, "init", "--quiet", "--template=")
    for name, value in _GIT_SETTINGS.items():
        git(folder, "config", name, value)
    (folder / ".git/info").mkdir(exist_ok=True)
    (folder / ".git/info/sparse-checkout").write_text("\n".join(_WANTED), encoding="utf-8", newline="\n")
    git(folder, "remote", "add", "--", "origin", url)
    git(folder, "fetch", "--quiet", "--depth=1", "--filter=blob:none", "--no-tags", "--", "origin", revision)
    git(folder, "checkout", "--quiet", "--detach", "FETCH_HEAD")

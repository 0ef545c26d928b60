"""Local git repositories for tests."""

import shutil
import subprocess

import pytest


def skip_unless_git_can_fetch():
    if not shutil.which("sh"):  # as under Wine
        pytest.skip("git needs a shell to fetch from a folder")


def git(folder, *arguments):
    if "clone" in arguments:
        skip_unless_git_can_fetch()
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    done = subprocess.run(
        ["git", "-C", folder, *identity, *arguments], check=True, capture_output=True, encoding="utf-8"
    )
    return done.stdout.strip()


def commit(folder, files=None):
    """Write the files, and commit all that the folder holds. Makes the repository if there is none."""
    for name, text in (files or {}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    if not (folder / ".git").exists():
        git(folder, "init", "--initial-branch=main")
    git(folder, "add", "--all")
    git(folder, "commit", "--message=Change")
    return git(folder, "rev-parse", "HEAD")

"""A folder, a zip and a git commit give the same view of a mod."""

import hashlib
import shutil
from contextlib import closing

import pytest

from auditor.errors import AuditError
from auditor.files.git_trees import Commit
from auditor.ruleset.load import load_ruleset
from tests.repositories import commit, git
from tests.support import write_mod

PICTURE = bytes(range(256)) * 5000


@pytest.fixture
def mod(tmp_path):
    return write_mod(tmp_path / "top" / "mod", {"a.rul": "items: []", "Art/é.png": PICTURE, "Art/empty.png": b""})


@pytest.mark.parametrize("zipped", [False, True])
@pytest.mark.parametrize("committed", [False, True])
def test_binary_files_are_read_alike(mod, zipped, committed):
    path = mod
    if zipped:
        path = mod.with_name("packed.zip")
        shutil.make_archive(path.with_suffix(""), "zip", mod)
    with closing(Commit(mod.parent, commit(mod.parent))) as revision:
        if committed:
            shutil.rmtree(mod)
            mod.with_name("packed.zip").unlink(missing_ok=True)
        files = load_ruleset([path], storage=revision if committed else None).files
        read = [(file.name, file.size, file.read(3), file.read()) for file in files.in_folder("art/")]
    assert read == [("Art/empty.png", 0, b"", b""), ("Art/é.png", len(PICTURE), b"\0\1\2", PICTURE)]


def test_a_commit_gives_what_git_lfs_has_fetched(mod):
    name = hashlib.sha256(PICTURE).hexdigest()
    pointer = f"version https://git-lfs.github.com/spec/v1\noid sha256:{name}\nsize {len(PICTURE)}\n"
    head = commit(mod, {"Art/large.png": pointer})
    write_mod(mod / ".git/lfs/objects", {f"{name[:2]}/{name[2:4]}/{name}": PICTURE})
    with closing(Commit(mod, head)) as revision:
        file = load_ruleset([mod], storage=revision).files.find("art/large.png")
        assert (file.size, file.read()) == (len(PICTURE), PICTURE)


def test_content_that_the_repository_has_lost_is_an_error_for_that_file_alone(mod):
    head = commit(mod)
    blob = git(mod, "rev-parse", "HEAD:Art/é.png")
    lost = mod / ".git/objects" / blob[:2] / blob[2:]
    lost.chmod(0o600)
    lost.unlink()
    with closing(Commit(mod, head)) as revision:
        files = load_ruleset([mod], storage=revision).files
        with pytest.raises(AuditError, match="does not have this file"):
            files.find("Art/é.png").read(3)
        assert files.find("a.rul").read() == b"items: []"

from pathlib import Path

import pytest

from auditor.errors import AuditError
from auditor.files.download import get_game
from auditor.files.game import find_game
from tests.repositories import commit, git, skip_unless_git_can_fetch
from tests.support import run

WANTED = {
    "standard/xcom1/metadata.yml": "id: xcom1\nisMaster: true\n",
    "standard/xcom1/items.rul": "items:\n  - type: STR_OLD\n",
    "standard/xcom1/Language/en-US.yml": "en-US: {}\n",
    "common/Language/OXCE/en-US.yml": "en-US: {}\n",
}


@pytest.fixture
def engine(tmp_path, monkeypatch):
    skip_unless_git_can_fetch()
    monkeypatch.setenv("OXCE_AUDIT_CACHE", str(tmp_path / "cache"))
    folder = tmp_path / "the engine"
    unwanted = {"src/main.cpp": "source", "bin/standard/xcom1/Resources/art.png": "art"}
    commit(folder, {f"bin/{name}": text for name, text in WANTED.items()} | unwanted)
    git(folder, "tag", "v1")
    git(folder, "config", "uploadpack.allowFilter", "true")
    commit(folder, {"bin/standard/xcom1/items.rul": "items:\n  - type: STR_NEW\n"})
    return folder


def items_in(game):
    return (game / "standard/xcom1/items.rul").read_text()


def test_fetches_one_commit_and_only_rulesets_and_strings(engine):
    game = get_game(engine.as_uri(), "main")
    assert {path.relative_to(game).as_posix() for path in game.rglob("*") if path.is_file()} == set(WANTED)
    assert not (game.parent / "src").exists()
    assert git(game, "rev-list", "--count", "HEAD") == "1"
    art = git(engine, "rev-parse", "HEAD:bin/standard/xcom1/Resources/art.png")
    assert f"?{art}" in git(game, "rev-list", "--objects", "--missing=print", "HEAD")


def test_another_revision_replaces_the_checkout(engine, monkeypatch):
    monkeypatch.chdir(engine.parent)
    assert "STR_OLD" in items_in(get_game(engine.name, "v1"))
    assert "STR_NEW" in items_in(get_game(engine.name, git(engine, "rev-parse", "HEAD")))


def test_later_runs_find_it(engine, tmp_path):
    commit(tmp_path / "mod", {"metadata.yml": "id: mine\nmaster: xcom1\n", "a.rul": "items:\n  - update: STR_NEW\n"})
    assert "get-game" in run("check", tmp_path / "mod", "--no-damage").stdout
    assert run("get-game", "--url", engine, "--revision", "main").exit_code == 0
    assert "get-game" not in run("check", tmp_path / "mod", "--no-damage").stdout


def test_a_failure_leaves_the_earlier_checkout(engine, tmp_path):
    game = get_game(str(engine), "v1")
    commit(tmp_path / "other", {"README": "not the engine"})
    with pytest.raises(AuditError, match="Cannot fetch `no-such-branch`"):
        get_game(str(engine), "no-such-branch")
    with pytest.raises(AuditError, match="it is not the engine"):
        get_game(str(tmp_path / "other"), "main")
    assert "STR_OLD" in items_in(game)
    assert [path.name for path in (tmp_path / "cache").iterdir()] == ["game"]


def test_a_checkout_that_cannot_be_moved_into_place_leaves_the_earlier_one(engine, monkeypatch):
    def held(path, target):
        if path.name == "new":
            raise PermissionError(13, "Access is denied")
        return path.replace(target)

    game = get_game(str(engine), "v1")
    monkeypatch.setattr(Path, "rename", held)
    with pytest.raises(AuditError, match="Access is denied"):
        get_game(str(engine), "main")
    assert "STR_OLD" in items_in(game)


@pytest.mark.parametrize("url", ["--upload-pack=true", "ext::true", "", "a\nb"])
def test_a_url_is_never_an_option_or_a_command(engine, url):
    with pytest.raises(AuditError, match="is not a repository's URL"):
        get_game(url, "main")
    assert find_game([]) is None


@pytest.mark.parametrize("revision", ["--upload-pack=true", "main:refs/heads/x", "+main", "refs/*", ""])
def test_a_revision_is_never_an_option_or_a_refspec(engine, revision):
    with pytest.raises(AuditError, match="is not a branch, tag or commit"):
        get_game(str(engine), revision)

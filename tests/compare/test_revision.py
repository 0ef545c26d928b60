import json
import shutil
from pathlib import Path

import pytest

from tests.repositories import commit, git
from tests.support import ROOT, run, write_mod

FILES = {
    "mods/base/metadata.yml": "id: base\nisMaster: true\n",
    "mods/base/items.rul": "items:\n  - type: STR_COIN\n    weight: 1\n",
    "mods/my [mod]/metadata.yml": "master: base\n",
    "mods/my [mod]/Ruleset/é.RUL": "items:\n  - type: STR_DIE\n    luck: 1\n",
    "mods/my [mod]/Resources/art.png": "art",
}


@pytest.fixture
def mod(tmp_path):
    commit(tmp_path / "repository", FILES)
    return tmp_path / "repository/mods/my [mod]"


def diff(*arguments):
    return json.loads(run("diff", "--no-damage", "--format=json", *arguments).stdout)


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_leaves_the_work_tree_and_the_repository_alone(mod, monkeypatch):
    (mod / "Ruleset/é.RUL").write_text("items:\n  - type: STR_DIE\n")
    before = snapshot(mod.parent.parent)
    monkeypatch.chdir(mod)
    (fixed,) = [finding for finding in diff("--against", "HEAD")["fixed_findings"] if finding["rule"] == "unknown-key"]
    assert (fixed["file"], fixed["line"]) == ("Ruleset/é.RUL", 3)
    assert snapshot(mod.parent.parent) == before


def test_a_master_in_the_repository_comes_from_the_revision_too(mod):
    commit(mod.parent.parent, {"mods/base/items.rul": "items:\n  - type: STR_COIN\n    weight: 2\n"})
    (change,) = diff(mod, "--against", "HEAD~1")["entries"]
    assert (change["id"], change["values"]) == ("STR_COIN", [{"key": "weight", "before": "1", "after": "2"}])


def test_a_master_beside_the_repository_serves_both_versions(mod, tmp_path):
    mods = shutil.copytree(mod.parent, tmp_path / "elsewhere")
    commit(mods / mod.name)
    result = diff(mods / mod.name, "--against", "main")
    assert (result["entries"], result["new_findings"], result["fixed_findings"]) == ([], [], [])


def test_the_revision_has_its_art_too(mod):
    armor = "armors: [{type: A, spriteSheet: MOLE.PCK}]\nextraSprites: [{type: B}]"
    commit(mod.parent.parent, {"mods/base/armors.rul": armor, "mods/base/UNITS/MOLE.PCK": "art"})
    base = mod.with_name("base")
    assert diff(base, "--against", "HEAD")["fixed_findings"] == []
    (base / "UNITS/MOLE.PCK").rename(base / "UNITS/VOLE.PCK")
    assert "missing-armor-picture" in [finding["rule"] for finding in diff(base, "--against", "HEAD")["new_findings"]]


def test_works_inside_a_git_hook(mod, monkeypatch):
    monkeypatch.setenv("GIT_DIR", ".git")
    monkeypatch.chdir(mod)
    assert diff("--against", "HEAD")["entries"] == []


@pytest.mark.parametrize("revision", ["--output=written", "absent", "HEAD:mods", "HEAD..HEAD", "$(true)", ""])
def test_a_revision_stays_text(mod, revision):
    result = run("diff", mod, f"--against={revision}", "--no-damage")
    assert (result.exit_code, f"`{revision}`" in result.stderr) == (2, True)
    assert git(mod, "status", "--porcelain") == ""


def test_says_when_there_is_no_repository_or_no_mod_in_the_revision(mod, tmp_path):
    outside, added = (shutil.copytree(mod.with_name("base"), to) for to in (tmp_path / "out", mod.with_name("new")))
    assert "is not in a git repository" in run("diff", outside, "--against=HEAD").stderr
    assert "has no rulesets in" in run("diff", added, "--against=HEAD").stderr


def test_if_any_excuses_a_first_commit_and_a_new_mod_but_no_shallow_clone(mod, tmp_path):
    def exit_codes(folder, revision):
        return [run("diff", folder, f"--against={revision}", *more).exit_code for more in ([], ["--if-any"])]

    assert exit_codes(mod, "HEAD~1") == exit_codes(mod, "main^") == exit_codes(mod, "0" * 40) == [2, 0]
    assert exit_codes(shutil.copytree(mod.with_name("base"), mod.with_name("new")), "HEAD") == [2, 0]
    commit(mod.parent.parent)
    git(tmp_path, "clone", "--depth=1", mod.parent.parent.as_uri(), "shallow")
    assert exit_codes(tmp_path / "shallow/mods/base", "HEAD~1") == exit_codes(mod, "absent~1") == [2, 2]


def test_explains_a_repository_of_another_user(mod, monkeypatch):
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    result = run("diff", mod, "--against=HEAD", "--if-any")
    assert (result.exit_code, "shallow" in result.stderr) == (2, False)
    assert "belongs to another user" in result.stderr
    assert "git config --global --add safe.directory " in result.stderr


def test_against_is_a_revision_and_else_a_folder(mod, monkeypatch):
    monkeypatch.chdir(mod.parent.parent)
    for name in ("main", "older"):
        write_mod(shutil.copytree(mod.with_name("base"), Path(name)), {"items.rul": "items: []"})
    revision, folder = (diff("mods/base", "--against", name) for name in ("main", "older"))
    assert (revision["revision"], revision["entries"]) == (git(mod, "rev-parse", "HEAD"), [])
    assert (folder["revision"], len(folder["entries"])) == (None, 1)


def test_a_work_tree_with_windows_line_ends_is_no_change(tmp_path):
    commit(mod := shutil.copytree(ROOT / "examples/frontier", tmp_path / "mod"))
    for path in mod.rglob("*.rul"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    result = json.loads(run("diff", mod, "--against=HEAD", "--format=json").stdout)
    assert [result[key] for key in ("new_findings", "fixed_findings", "entries", "damage")] == [[]] * 4

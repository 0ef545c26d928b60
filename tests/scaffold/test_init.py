"""`init`, and its workflow on a stand-in for GitHub: git makes the checkouts, and bash runs the action's check."""

import json
import re
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from ruamel.yaml import YAML

from auditor import api
from auditor.config.config_file import read_config
from auditor.scaffold.addresses import own_address
from auditor.scaffold.texts import EDITOR_SETTINGS
from tests.disk import make_link
from tests.repositories import commit, git
from tests.support import ROOT, run, write_mod
from tests.test_drop_ins import ACTION, BROKEN, CLEAN, run_step

WORKFLOW = ".github/workflows/oxce-audit.yml"
PINNED = "--action=example/oxce-auditor@v1"
BASE = {"metadata.yml": "id: base\nisMaster: true\n", "a.rul": CLEAN}
SUBMOD = {"metadata.yml": "id: sub\nmaster: base\n", "b.rul": "items:\n  - override: STR_COIN\n"}
needs_bash = pytest.mark.skipif(sys.platform == "win32" or not shutil.which("bash"), reason="needs bash")


def below(folder, files):
    return {f"{folder}/{name}": text for name, text in files.items()}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def steps_of(repository):
    return YAML(typ="safe").load(repository / WORKFLOW)["jobs"]["audit"]["steps"]


def push(repository, workspace, files=None, **others):
    """Commit, and run the workflow. `others` are repositories on GitHub, by name."""
    commit(repository, files)
    workspace.mkdir()
    *checkouts, audit = steps_of(repository)
    for inputs in (step["with"] for step in checkouts):
        source = others[inputs["repository"].split("/")[1]] if "repository" in inputs else repository
        git(workspace, "clone", f"--depth={inputs.get('fetch-depth', 1)}", source.as_uri(), inputs.get("path", "."))
    assert audit["with"].keys() <= ACTION["inputs"].keys()
    return run_step("Check", workspace, audit["with"])


@pytest.fixture
def mod(tmp_path, monkeypatch):
    commit(tmp_path / "mine", BASE)
    monkeypatch.chdir(tmp_path / "mine")
    return tmp_path / "mine"


def test_says_what_it_wrote_and_then_what_it_left(mod):
    names = ["oxce-audit.toml", WORKFLOW, ".vscode/settings.json", ".vscode/schemas", "oxce-audit-baseline.json"]
    assert run("init", PINNED, "--baseline").stdout.splitlines() == [f"Wrote {name}" for name in names]
    for name in ("oxce-audit.toml", WORKFLOW, ".vscode/settings.json", ".vscode/schemas/item.json"):
        (mod / name).write_text((mod / name).read_text(encoding="utf-8") + "\n", encoding="utf-8")
    before = contents(mod)
    assert run("init", "--baseline").stdout.splitlines() == [f"Left {name} as it is" for name in names]
    assert contents(mod) == before


def test_the_configuration_fails_on_crashes_and_each_example_in_it_is_valid(mod):
    run("init")
    config = mod / "oxce-audit.toml"
    assert read_config(config).fail_on == "crash"
    config.write_text(re.sub(r"(?m)^# (?=\[|[\w-]+ = )", "", config.read_text()))
    assert (len(read_config(config).balance), len(read_config(config).overrides)) == (1, 2)


def test_the_editor_settings_are_those_of_the_manual_and_lead_to_schemas(mod):
    run("init")
    settings = json.loads((mod / ".vscode/settings.json").read_text())
    assert [(mod / path).is_file() for path in settings["yaml.schemas"]] == [True, True]
    assert len(list(mod.glob(".vscode/schemas/*.json"))) == len(list(ROOT.glob("schemas/*.json")))
    assert "".join(EDITOR_SETTINGS.split()) in "".join((ROOT / "docs/editor.md").read_text(encoding="utf-8").split())


def test_what_is_in_use_under_another_name_gets_no_rival(tmp_path):
    own = {".github/workflows/ci.yaml": "run: oxce-audit check", "oxce-audit.toml": "", ".vscode/settings.json": "{}"}
    commit(tmp_path, below("mod", BASE) | own)
    result = api.init(tmp_path / "mod")
    assert [path.name for path in result.written] == ["schemas"]
    assert {path.relative_to(tmp_path).as_posix() for path in result.left} == own.keys()
    assert [EDITOR_SETTINGS in task for task in result.to_do] == [True]


def test_writes_through_no_link(mod, tmp_path):
    (tmp_path / "outside").mkdir()
    make_link(mod / ".github", tmp_path / "outside")
    make_link(mod / "oxce-audit.toml", tmp_path / "outside/absent.toml")
    result = run("init")
    assert (result.exit_code, "leads outside" in result.stderr, contents(tmp_path / "outside")) == (2, True, {})


@pytest.mark.parametrize("option", ["--action=example/name", "--action=a b/c@v1", "--master=example/base", ".git"])
def test_a_mistake_writes_nothing(mod, option):
    before = contents(mod)
    assert (run("init", option).exit_code, contents(mod)) == (2, before)


def test_a_master_that_is_not_at_hand(tmp_path):
    first, second = (write_mod(tmp_path / name, SUBMOD) for name in ("first", "second"))
    result = run("init", first, PINNED, "--baseline")
    assert "replace OWNER/NAME with the repository of the master `base`" in result.stdout
    assert (result.exit_code, "No baseline was written" in result.stderr) == (2, True)
    assert "OWNER/NAME" not in run("init", second, PINNED, "--master=https://github.com/example/base.git").stdout
    assert steps_of(second)[1]["with"]["repository"] == "example/base"


def test_finds_where_it_was_installed_from(tmp_path, monkeypatch):
    def address(note):
        installed = SimpleNamespace(read_text=lambda _: note and json.dumps(note))
        monkeypatch.setattr("importlib.metadata.distribution", lambda _: installed)
        return own_address()

    url = "https://user:secret@github.com/example/oxce-auditor.git"
    assert address({"url": url, "vcs_info": {"commit_id": "abc"}}) == "example/oxce-auditor@abc"
    pushed = commit(tmp_path / "origin", {"a": ""})
    git(tmp_path, "clone", "origin", "my clone")
    git(tmp_path / "my clone", "remote", "set-url", "origin", "git@github.com:example/fork.git")
    commit(tmp_path / "my clone", {"b": ""})
    assert address({"url": (tmp_path / "my clone").as_uri()}) == f"example/fork@{pushed}"
    assert address({"url": (tmp_path / "origin").as_uri()}) is address(None) is None
    assert "replace OWNER/oxce-auditor@REVISION" in run("init", write_mod(tmp_path / "mod", BASE)).stdout


@needs_bash
@pytest.mark.parametrize(
    ("files", "folder", "ruleset"),
    [
        (BASE, ".", "a.rul"),
        (below("mods/my: 'mod' é", BASE), "mods/my: 'mod' é", "mods/my: 'mod' é/a.rul"),
        (below("mods/mine", BASE), ".", "mods/mine/a.rul"),
        (below("main", BASE) | below("extras/sub", SUBMOD), ".", "extras/sub/b.rul"),
    ],
    ids=["top", "named-subfolder", "subfolder", "several"],
)
def test_the_workflow_passes_todays_findings_and_fails_a_new_one(tmp_path, files, folder, ruleset):
    repository = tmp_path / "repository"
    old = {
        name: text + f"  - {{type: STR_OLD_{len(name)}, size: big}}\n" for name, text in files.items() if ".rul" in name
    }
    commit(repository, files | old)
    assert run("init", repository / folder, PINNED, "--baseline").exit_code == 0
    assert push(repository, tmp_path / "first").returncode == 0
    check = push(repository, tmp_path / "second", {ruleset: BROKEN})
    assert (check.returncode, check.stdout.count("::error file=")) == (1, 1)


@needs_bash
@pytest.mark.parametrize("inside", [".", "mods/deep/base"])
def test_the_workflow_fetches_the_master_of_a_submod(tmp_path, inside):
    master, repository = tmp_path / "masters/clone", tmp_path / "sub"
    commit(master, below(inside, BASE))
    git(master, "remote", "add", "origin", "https://user:secret@github.com/example/base")
    commit(repository, SUBMOD)
    result = run("init", repository, PINNED, "--mods-dir", Path(master, inside).parent)
    assert ("To do" in result.stdout, "secret" in (repository / WORKFLOW).read_text()) == (False, False)
    check = push(repository, tmp_path / "workspace", {"c.rul": "items:\n  - override: STR_GONE\n"}, base=master)
    assert re.findall(r"::(?:error|warning) file=([^,]+)", check.stdout) == ["c.rul"]

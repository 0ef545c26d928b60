"""The action's shell steps and the pre-commit hooks, as far as they run without a network."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from tests.repositories import commit, git
from tests.support import ROOT

ACTION = YAML(typ="safe").load(ROOT / "action.yml")
STEPS = {step.get("name"): step for step in ACTION["runs"]["steps"]}
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
CLEAN = "items:\n  - type: STR_COIN\n    weight: 1\n"
BROKEN = "items:\n  - type: STR_COIN\n    weight: heavy\n"


def run_step(name, folder, inputs):
    values = {f"inputs.{key}": inputs.get(key, about["default"]) for key, about in ACTION["inputs"].items()}
    values["steps.install.outputs.command"] = "oxce-audit"
    own = {key: values[re.fullmatch(r"\$\{\{ (\S+) }}", value)[1]] for key, value in STEPS[name]["env"].items()}
    environment = os.environ | own | {"PATH": PATH, "GITHUB_STEP_SUMMARY": str(folder / "summary.md")}
    command = ["bash", "-eo", "pipefail", "-c", STEPS[name]["run"]]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_no_input_of_the_action_is_pasted_into_a_script():
    assert [name for name, step in STEPS.items() if "${{" in step.get("run", "")] == []


@pytest.mark.skipif(sys.platform == "win32" or not shutil.which("bash"), reason="needs bash")
def test_the_action_fetches_the_game_checks_and_compares(tmp_path, monkeypatch):
    monkeypatch.setenv("OXCE_AUDIT_CACHE", str(tmp_path / "cache"))
    engine, repository, mod = tmp_path / "the engine", tmp_path / "repository", "-my $(mod); x"
    commit(engine, {"bin/standard/xcom1/metadata.yml": "isMaster: true"})
    commit(repository, {f"{mod}/metadata.yml": "id: mine", f"{mod}/a.rul": CLEAN})
    commit(repository, {f"{mod}/a.rul": BROKEN})
    inputs = {"mod": mod, "game-url": str(engine), "game-revision": "main", "sarif": "a b.sarif", "against": "HEAD~1"}

    assert run_step("Fetch the base game", repository, inputs).returncode == 0
    check = run_step("Check", repository, inputs)

    assert (check.returncode, check.stderr) == (1, "")
    assert check.stdout.startswith(f"::error file={mod}/a.rul,line=3,")
    assert json.loads((repository / "a b.sarif").read_text())["version"] == "2.1.0"
    headings = re.findall("^## (.{12})", (repository / "summary.md").read_text(), re.MULTILINE)
    assert headings == ["oxce-audit: ", "Changes from"]


def test_the_actions_that_it_uses_are_pinned():
    used = [step["uses"] for step in ACTION["runs"]["steps"] if "uses" in step]
    assert [bool(re.fullmatch(r"[\w/-]+@[0-9a-f]{40}", name)) for name in used] == [True]


@pytest.mark.skipif(sys.platform == "win32" or not shutil.which("bash"), reason="needs bash")
def test_the_action_passes_a_first_commit(tmp_path):
    commit(tmp_path, {"metadata.yml": "isMaster: true", "a.rul": CLEAN})
    check = run_step("Check", tmp_path, {"against": "HEAD~1"})
    assert (check.returncode, "nothing to compare with" in check.stderr) == (0, True)


def test_pre_commit_passes_a_clean_mod_and_stops_a_broken_one(tmp_path):
    hooks, mod = tmp_path / "hooks", tmp_path / "mod"
    revision = commit(hooks, {".pre-commit-hooks.yaml": (ROOT / ".pre-commit-hooks.yaml").read_text()})
    # `system` uses the command that is installed already, where `python` would install it from the network.
    config = {"repos": [{"repo": str(hooks), "rev": revision, "hooks": [{"id": "oxce-audit", "language": "system"}]}]}
    commit(mod, {"metadata.yml": "isMaster: true", ".pre-commit-config.yaml": json.dumps(config)})

    def staged(text):
        (mod / "items.RUL").write_text(text)
        git(mod, "add", "--all")
        environment = os.environ | {"PATH": PATH, "PRE_COMMIT_HOME": str(tmp_path / "home")}
        done = subprocess.run(
            [sys.executable, "-m", "pre_commit", "run"], cwd=mod, env=environment, capture_output=True
        )
        return done.returncode, done.stdout.decode()

    assert staged(CLEAN)[1].rstrip().endswith("Passed")
    code, output = staged(BROKEN)
    assert (code, "error[wrong-type]" in output) == (1, True)
    commit(mod, {"picture.png": ""})
    git(mod, "rm", "picture.png")
    assert staged(BROKEN)[0] == 1  # only a deletion is staged

"""Where libyaml has no build, the reader of the game's dialect takes every file."""

import json
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT, run, write_mod

RULES = """
    items:
      - &rifle
        type: STR_RIFLE
        weight: 4.0
        wieght: 3
        categories: [STR_A,
          STR_B]
      - {type: STR_COPY, refNode: *rifle, power: "much", power: 2}
    """
WITHOUT = "import sys; sys.modules['_ruamel_yaml'] = None; from auditor.cli.main import main; main()"


def test_findings_are_the_same_and_it_is_said_once(tmp_path):
    mod = write_mod(tmp_path / "mod", {"a.rul": RULES, "b.rul": "items: [\n"})
    arguments = ["check", str(mod), "--no-damage", "--format=json"]
    slow = subprocess.run([sys.executable, "-c", WITHOUT, *arguments], capture_output=True, text=True, cwd=ROOT)
    assert json.loads(slow.stdout) == json.loads(run(*arguments).stdout)
    assert len(json.loads(slow.stdout)["findings"]) >= 4
    assert slow.stderr.count("slower parser") == 1


@pytest.mark.parametrize(
    ("python", "platform", "machine", "wanted"),
    [
        ("3.14", "win32", "AMD64", True),
        ("3.11", "darwin", "arm64", True),
        ("3.15", "linux", "x86_64", False),
        ("3.12", "win32", "ARM64", False),
    ],
)
def test_libyaml_is_required_only_where_it_has_a_wheel(python, platform, machine, wanted):
    required = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"])
    marker = next(each.marker for each in required if each.name == "ruamel.yaml.clib")
    assert marker.evaluate({"python_version": python, "sys_platform": platform, "platform_machine": machine}) == wanted

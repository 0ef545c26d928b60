"""An installed copy has all that it needs. No test here uses the network: the libraries are those of this Python."""

import ast
import json
import re
import shutil
import site
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.repositories import commit
from tests.support import ROOT

needs_pip = pytest.mark.skipif(not find_spec("pip"), reason="needs pip")
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def output_of(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    copy = tmp_path / "source"
    for name in ("auditor", "rules", "schemas"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def install(requirement, environment):
    """Into a new virtual environment. Gives the folders of its commands and of its packages."""
    venv.create(environment)
    paths = sysconfig.get_paths("venv", vars={"base": environment, "platbase": environment})
    commands, packages = Path(paths["scripts"]), Path(paths["purelib"])
    # Python reads no `.pth` files in a folder that is added like this, so an editable install stays out of sight.
    (packages / "libraries.pth").write_text("\n".join(site.getsitepackages()), encoding="locale")
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check")
    pip = (shutil.which("python", path=commands), "-m", "pip", "install", "--ignore-installed", "--no-compile")
    output_of(*pip, *offline, requirement, folder=environment)
    return commands, packages


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if "__pycache__" not in path.parts}


def assert_works_elsewhere(requirement, source, tmp_path):
    commands, packages = install(requirement, tmp_path / "environment")
    assert files_in(source / "auditor") <= files_in(packages / "auditor")
    for name in ("rules", "schemas"):
        assert files_in(source / name) == files_in(packages / "auditor" / "data" / name)

    mod = shutil.copytree(ROOT / "examples" / "frontier", tmp_path / "my mods" / "frontier")
    python, command = (shutil.which(name, path=commands) for name in ("python", "oxce-audit"))
    where = output_of(python, "-X", "utf8", "-c", "import auditor; print(auditor.__file__)", folder=mod)
    assert Path(where.strip()).samefile(packages / "auditor" / "__init__.py")

    result = json.loads(output_of(command, "check", "--format", "json", folder=mod))
    assert result["findings"]
    assert result["summary"]["cells"] > 0
    output_of(command, "report", "frontier", "--output", "report.html", folder=mod.parent)
    assert result["findings"][0]["rule"] in (mod.parent / "report.html").read_text(encoding="utf-8")


@needs_pip
def test_a_wheel_checks_and_reports(source, tmp_path):
    output_of(sys.executable, "-m", "hatchling", "build", "--target=wheel", folder=source)
    (wheel,) = (source / "dist").glob("*-py3-none-any.whl")
    assert_works_elsewhere(wheel, source, tmp_path)


@needs_pip
@needs_git
def test_an_install_from_git_checks_and_reports(source, tmp_path):
    commit(source)
    assert_works_elsewhere(f"git+{source.as_uri()}", source, tmp_path)


def test_every_library_that_is_imported_is_a_dependency():
    def plain(name):
        return re.sub(r"[-_.]+", "-", name).lower()

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = [*project["dependencies"], *project["optional-dependencies"]["server"]]
    declared = {plain(re.match(r"[\w.-]+", line)[0]) for line in lines}
    imported = set()
    for path in (ROOT / "auditor").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                imported |= {name.partition(".")[0] for name in names}
    providers = packages_distributions()
    libraries = imported - sys.stdlib_module_names - {"auditor"}
    assert [name for name in libraries if declared.isdisjoint(map(plain, providers.get(name, ())))] == []

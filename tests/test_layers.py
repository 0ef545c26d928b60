"""Imports point one way, as docs/architecture.md says."""

import ast

from tests.support import ROOT

PACKAGE = ROOT / "auditor"
LAYERS = (
    *("files", "syntax", "ruleset", "model", "assets", "campaign", "symbolic", "scripts", "damage", "lint", "checks"),
    "config",
    "queries",
    "compare",
    "api",
    "output",
    "cli",
    "__main__",
)


def imports():
    """Each module with each name that it imports from the package, both as lists of the parts after `auditor`."""
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    top, *parts = [*filter(None, getattr(node, "module", "").split(".")), *alias.name.split(".")]
                    if top == "auditor":
                        yield list(path.relative_to(PACKAGE).with_suffix("").parts), parts


def height(parts):
    """The single modules, such as `errors`, are below all layers."""
    assert parts[0] in LAYERS or (PACKAGE / f"{parts[0]}.py").is_file()
    return LAYERS.index(parts[0]) if parts[0] in LAYERS else -1


def test_no_module_imports_from_a_higher_layer():
    assert [(module, name) for module, name in imports() if height(name) > height(module)] == []


def test_commands_do_their_work_through_the_api():
    """Constants for an option's default may come from anywhere."""
    inner = [(module, name) for module, name in imports() if 0 <= height(name) < LAYERS.index("api")]
    assert [(module, name) for module, name in inner if module[0] == "cli" and name[-1].islower()] == []

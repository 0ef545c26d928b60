"""Gather the rules from the folders of this package."""

import importlib
import pkgutil
from collections.abc import Iterator
from types import ModuleType

from auditor.lint.registry import Rule


def all_rules(matrix: bool = True) -> list[Rule]:
    """Without `matrix`, the folders of that name are not even imported, as NumPy takes a while to start."""
    rules: dict[Rule, None] = {}
    for module in _modules(importlib.import_module("auditor.checks"), matrix):
        for member in vars(module).values():
            if isinstance(member, Rule):
                rules[member] = None
    return list(rules)


def _modules(package: ModuleType, matrix: bool) -> Iterator[ModuleType]:
    for found in pkgutil.iter_modules(package.__path__):
        if found.name == "matrix" and not matrix:
            continue
        module = importlib.import_module(f"{package.__name__}.{found.name}")
        if found.ispkg:
            yield from _modules(module, matrix)
        else:
            yield module

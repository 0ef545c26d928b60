"""Workshop projects, and the shortcuts that join them."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from auditor.checks.patches import lost_patch_hint
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import lacks, sure_integer, whole_entries
from auditor.syntax.nodes import Map, Node, Scalar, pairs_of, scalars_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int, as_text


@rule("bad-manufacture")
def bad_manufacture(audit: Audit) -> Iterator[Problem]:
    for project in whole_entries(audit.ruleset, "manufacture"):
        time = sure_integer(project, "time")
        if time is not None and time <= 0:
            message = f"`{project.id}` needs a `time` above 0.{lost_patch_hint(audit, project)}"
            yield Problem(key_or_name(project, "time"), message, entry=project)
        else:
            yield from _wrong_products(audit, project)


def _products(project: Entry) -> dict[str, tuple[Scalar, int | None]]:
    """A project makes one of its own name, until `producedItems` replaces or removes that."""
    products = {name.text: (name, as_int(count)) for name, count in pairs_of(project.get("producedItems"))}
    for layer in project.layers:
        node = layer.get("producedItems")
        adds = isinstance(node, Map) and node.tag == "!add"
        removes_others = bool(scalars_of(node)) and all(name.text != project.id for name in scalars_of(node))
        if node and not adds and not removes_others:
            return products
    return {project.id: (project.names[0], 1)} | products


def _wrong_products(audit: Audit, project: Entry) -> Iterator[Problem]:
    ruleset, products = audit.ruleset, _products(project)
    makes_craft = as_text(project.get("category")) == "STR_CRAFT"
    section, other = ("crafts", "items") if makes_craft else ("items", "crafts")

    def problem(node: Node, message: str, deletion: Scalar | None = None) -> Problem:
        related = ((deletion, "deleted here"),) if deletion else changed_later(node, project)
        return Problem(node, message, entry=project, related=related)

    if makes_craft and not products:
        yield problem(key_or_name(project, "producedItems"), f"`{project.id}` is in `STR_CRAFT`, but makes no craft.")
    # Of a craft project the game reads only the first product in the alphabet.
    for name in sorted(products)[: 1 if makes_craft else None]:
        node, count = products[name]
        if makes_craft and count not in (1, None):
            yield problem(node, f"`{project.id}` makes {count} of `{name}`, but a project makes exactly one craft.")
        elif name in ruleset.entries(section) or ruleset.might_mention(name):
            continue
        elif name in ruleset.entries(other):
            must = "must make a craft" if makes_craft else "needs `category: STR_CRAFT` to make a craft"
            yield problem(node, f"`{project.id}` {must}; `{name}` is in `{other}`.")
        elif node is project.names[0]:  # a name under `producedItems` is a reference like any other
            hint = ruleset.speller(section).did_you_mean(name) if audit.shows(node) else ""
            message = f"`{name}` makes its own name unless `producedItems` replaces it, but that is not in `{section}`."
            yield problem(node, message + hint, ruleset.deleted.get((section, name)))


@rule("bad-manufacture-shortcut")
def bad_manufacture_shortcut(audit: Audit) -> Iterator[Problem]:
    for shortcut in whole_entries(audit.ruleset, "manufactureShortcut"):
        for node, message in _shortcut_faults(audit, shortcut):
            yield Problem(node, message, entry=shortcut)
        if twin := audit.ruleset.entries("manufacture").get(shortcut.id):
            message = f"`{shortcut.id}` is a project already, so a shortcut cannot have that name."
            related = ((twin.names[0], "the project is here"),)
            yield Problem(shortcut.names[0], message, entry=shortcut, related=related)


def _shortcut_faults(audit: Audit, shortcut: Entry) -> Iterator[tuple[Node, str]]:
    ruleset = audit.ruleset
    projects, shortcuts = ruleset.entries("manufacture"), ruleset.entries("manufactureShortcut")
    start, parts = shortcut.get("startFrom"), scalars_of(shortcut.get("breakDownItems"))
    if lacks(shortcut, "startFrom"):
        yield key_or_name(shortcut, "startFrom"), f"`{shortcut.id}` has no `startFrom`."
    elif (
        isinstance(start, Scalar)
        and start.text in shortcuts
        and start.text not in projects
        and start.text >= shortcut.id
    ):
        yield start, f"The game builds shortcuts in the order of the alphabet, so `{start.text}` does not exist yet."
    for part in parts:
        if part.text in projects and part.text not in ruleset.entries("items") and not ruleset.might_mention(part.text):
            yield part, f"`breakDownItems` takes names that are both a project and an item; `{part.text}` is no item."
    if isinstance(start, Scalar) and (loop := _endless_parts(projects, start.text, {part.text for part in parts})):
        message = f"Breaking down `{shortcut.id}` never ends: {' needs '.join(f'`{name}`' for name in loop)}."
        yield key_or_name(shortcut, "breakDownItems"), message


def _endless_parts(projects: dict[str, Entry], start: str, parts: set[str]) -> list[str]:
    needs: dict[str, list[str]] = {}
    waiting = [start]
    while waiting:
        name = waiting.pop()
        if name not in needs and name in projects:
            required = pairs_of(projects[name].get("requiredItems"))
            needs[name] = [item.text for item, count in required if item.text in parts and (as_int(count) or 0) > 0]
            waiting += needs[name]
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []

"""Where an id is defined, and where it is used."""

import re
from collections.abc import Iterator, Sequence

from auditor.ruleset.marked import written_values
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.sections import id_keys
from auditor.ruleset.strings import ENGLISH, language_block, language_documents
from auditor.server.cursor import Spot
from auditor.syntax.nodes import Map, Node, Scalar, maps_of, pairs_of


def meant(spot: Spot, column: int, ruleset: Ruleset) -> tuple[str, list[str]]:
    """The id at the cursor, and the sections in which to look for it: all, where the schemas do not say."""
    if spot.sections:
        return spot.word, spot.sections
    sections = [*ruleset.sections, "strings"]
    if spot.is_key and spot.block and spot.word in spot.block.properties:
        return spot.word, []
    if any(spot.word in ruleset.entries(section) for section in sections):
        return spot.word, sections
    words = (found for found in re.finditer(r"\w+", spot.word) if found.end() >= column - spot.column)  # in a script
    return next((found[0] for found in words), ""), sections


def definitions(ruleset: Ruleset, name: str, sections: Sequence[str]) -> list[Scalar]:
    """Each definition and patch in load order; for a deleted entry, its `delete`."""
    found: list[Scalar] = []
    for section in sections:
        if entry := ruleset.entries(section).get(name):
            found += entry.names
        elif deletion := ruleset.deleted.get((section, name)):
            found.append(deletion)
    return found or ([key for key in _text_keys(ruleset) if key.text == name] if "strings" in sections else [])


def _text_keys(ruleset: Ruleset) -> Iterator[Scalar]:
    blocks = [language_block(document.root) for document in language_documents(ruleset, ENGLISH)]
    if extra := ruleset.entries("extraStrings").get(ENGLISH):
        blocks += [layer.get("strings") for layer in extra.layers]
    return (key for block in blocks for key, _ in pairs_of(block))


def references(ruleset: Ruleset, name: str, sections: Sequence[str], with_definitions: bool) -> list[Scalar]:
    """All that the game reads, whether or not a later mod replaces it."""
    found: list[Node | None] = [*definitions(ruleset, name, sections)] if with_definitions else []
    for use in written_values(ruleset, "x-refers-to"):
        target = use.shape.schema["x-refers-to"]
        is_it = isinstance(use.node, Scalar) and use.node.text == name
        if is_it and not {*([target] if isinstance(target, str) else target)}.isdisjoint(sections):
            found += use.places
    roots = [document.root for document in ruleset.documents if isinstance(document.root, Map)]
    for section in (section for section in sections if section in ruleset.sections):
        keys = ["delete", *(id_keys(section) if with_definitions else ())]
        found += (block.get(key) for root in roots for block in maps_of(root.get(section)) for key in keys)
    return [node for node in dict.fromkeys(found) if isinstance(node, Scalar) and node.text == name]


def anchor_of(lines: list[str], line: int, column: int, alias: str) -> tuple[int, int] | None:
    """The line and the column of the last `&name` before `*name`."""
    anchor = re.compile(rf"(?<![^\s\[{{,])&{re.escape(alias[1:])}(?![^\s\]}},])")
    for number in range(line, 0, -1):
        text = lines[number - 1][: column - 1 if number == line else None]
        if found := list(anchor.finditer(text.split(" #")[0])) if not text.lstrip().startswith("#") else None:
            return number, found[-1].start() + 1
    return None

"""The keys and the ids that fit at the cursor."""

from collections.abc import Iterator

from lsprotocol import types

from auditor.ruleset.merged import Ruleset
from auditor.ruleset.shapes import Shape
from auditor.ruleset.strings import strings
from auditor.server.cursor import Spot
from auditor.syntax.nodes import Scalar

_MOST = 1000  # of more, the editor gets those that fit what is typed, and asks again at the next letter
_KIND = types.CompletionItemKind


def completions(spot: Spot, where: types.Range, typed: str, ruleset: Ruleset | None) -> types.CompletionList:
    """`where` is the word to replace, of which `typed` stands before the cursor."""
    ids = dict(_ids(spot, ruleset))
    is_incomplete = len(ids) > _MOST
    if is_incomplete:
        ids = dict([(name, about) for name, about in ids.items() if typed.lower() in name.lower()][:_MOST])
    colon = "" if spot.is_key or spot.value else ": "
    items = [
        types.CompletionItem(name, kind=_KIND.Reference, detail=about, text_edit=types.TextEdit(where, name + colon))
        for name, about in ids.items()
    ]
    for word in _words(spot.value) if spot.value else ():
        items.append(types.CompletionItem(word, kind=_KIND.Value, text_edit=types.TextEdit(where, word)))
    for key, shape in spot.block.properties.items() if spot.block else ():
        ending = "" if spot.is_key else ": " if _is_one_value(shape) else ":"
        edit, about = types.TextEdit(where, key + ending), shape.schema.get("description")
        items.append(types.CompletionItem(key, kind=_KIND.Property, documentation=about, text_edit=edit))
    return types.CompletionList(is_incomplete, items)


def _ids(spot: Spot, ruleset: Ruleset | None) -> Iterator[tuple[str, str]]:
    """Each with where it is from."""
    for section in spot.sections:
        if ruleset and section == "strings":
            yield from ((name, text[:80]) for name, text in strings(ruleset).items())
        elif ruleset:
            entries = ruleset.entries(section).values()
            yield from ((entry.id, f"{section} ({entry.names[0].source.mod})") for entry in entries)
    yield from ((name, "built in") for name in (spot.value.schema.get("x-also", ()) if spot.value else ()))


def _words(shape: Shape) -> list[str]:
    if "boolean" in shape.types and "string" not in shape.types:  # any word passes for text
        return ["true", "false"]
    words = (*shape.schema.get("enum", ()), *shape.schema.get("x-words", {}).get("words", ()))
    return [str(word) for word in words if word not in (None, "")]


def _is_one_value(shape: Shape) -> bool:
    return Scalar in shape.by_kind and not {"array", "object"} & set(shape.types)

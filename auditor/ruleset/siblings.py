"""Notice that a submod builds on another mod than its master. `metadata.yml` has no way to say so."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from auditor.errors import AuditError
from auditor.files.mod_files import is_ruleset
from auditor.ruleset.activation import why_not_together
from auditor.ruleset.marked import merged_values
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.mods import Mod
from auditor.ruleset.neighbours import Neighbours
from auditor.ruleset.sections import id_keys, style
from auditor.ruleset.stack import UnnamedNeed
from auditor.syntax.nodes import Map, Node, Scalar, maps_of, pairs_of
from auditor.syntax.scalars import as_text

_FEWEST_FOR_STRANGER = 3  # names that a mod from elsewhere must supply; unrelated mods share one or two by chance
_FEWEST_FOR_UNKNOWN = 25  # fatal lacks, if no mod at hand supplies them; fewer are listed one by one
_LEAST_SHARE_FOR_UNKNOWN = 0.05  # of the entries that it makes: a large mod can have dozens of plain mistakes
_MOST_SIBLINGS = 5  # so each must supply a fifth of the names
# An entry with none of these is a patch. The game refuses it in the first sections, and makes a stub in the others.
_VITAL_KEYS = {
    "armors": ("corpseBattle", "corpseItem"),
    "units": ("armor",),
    "soldiers": ("armor",),
    "craftWeapons": ("launcher",),
    "facilities": ("mapName",),
}
_USUAL_KEYS = {
    "items": ("battleType", "liveAlien", "size", "bigSprite", "recover", "listOrder"),
    "manufacture": ("category",),
    "crafts": ("sprite",),
    "ufos": ("size",),
    "alienDeployments": ("width", "alienBase", "markerName"),
}
_ID = re.compile(rb"""(?:type|name|id|new): *["']?([^\s"',}]+)""")
_TAG = re.compile(rb"(?m)^ *(\w+): *(?:int|RuleList)\b")
_TAGS = "tags"  # in place of a section


class _Lack(NamedTuple):
    """A name that the mod uses or patches, and that nothing before it defines."""

    name: Scalar
    sections: tuple[str, ...]
    is_fatal: bool = False


def unnamed_need(ruleset: Ruleset, mod: Mod, neighbours: Neighbours) -> UnnamedNeed | None:
    founded = [
        entry
        for section in ruleset.sections
        if style(section) == "rules"
        for entry in ruleset.entries(section).values()
        if entry.names[0].source.mod == mod.id
    ]
    lacks = sorted(_lacks(ruleset, mod, founded), key=lambda lack: not lack.is_fatal)
    own_ids = {entry.id for entry in founded} - _names(lacks)
    offers = _offers(ruleset, neighbours, lacks, own_ids) if lacks else {}
    siblings, met = [], set[_Lack]()
    while gains := {other: len(offer - met) for other, offer in offers.items() if offer - met}:
        siblings.append(max(gains, key=gains.__getitem__))
        met |= offers[siblings[-1]]
    if met and 2 * len(met) >= len(lacks):
        names = [lack.name for lack in lacks if lack in met]
        return UnnamedNeed(mod.id, siblings, names, any(lack.is_fatal for lack in met))
    fatal = _names(lack for lack in lacks if lack.is_fatal)
    if len(fatal) >= max(_FEWEST_FOR_UNKNOWN, len(founded) * _LEAST_SHARE_FOR_UNKNOWN):
        return UnnamedNeed(mod.id, [], [lack.name for lack in lacks], stops_loading=True)
    return None


def _names(lacks: Iterable[_Lack]) -> set[str]:
    return {lack.name.text for lack in lacks}


def _offers(ruleset: Ruleset, neighbours: Neighbours, lacks: list[_Lack], own_ids: set[str]) -> dict[Mod, set[_Lack]]:
    """What each mod that could be switched on as well would supply. Its text shows if it is worth parsing."""
    wanted = _names(lacks)
    likely: dict[Mod, set[str]] = {}
    for other in neighbours.all():
        is_likely = Path(other.path) in neighbours.own or len(lacks) >= _FEWEST_FOR_UNKNOWN
        fewest = max(len(wanted) // _MOST_SIBLINGS, 1 if is_likely else _FEWEST_FOR_STRANGER)
        if len(wanted) >= fewest and _could_be_sibling(ruleset, other):
            ids = _ids_in_text(other)
            is_copy = len(own_ids & ids) > len(wanted & ids)  # another version of the mod itself
            if len(wanted & ids) >= fewest and not is_copy:
                likely[other] = wanted & ids
    if 2 * len(set().union(*likely.values())) < len(wanted):
        return {}
    defined = {other: _defined(ruleset, other) for other in likely}
    return {
        other: {lack for lack in lacks if any((section, lack.name.text) in ids for section in lack.sections)}
        for other, ids in defined.items()
    }


def _could_be_sibling(ruleset: Ruleset, other: Mod) -> bool:
    if other.is_master or other.id in ruleset.mods_by_id or other.master not in ("*", *ruleset.mods_by_id):
        return False
    return why_not_together([*ruleset.mods, other]) is None


def _lacks(ruleset: Ruleset, mod: Mod, founded: list[Entry]) -> list[_Lack]:
    touched = {
        section: {name: entry for name, entry in entries.items() if entry.names[-1].source.mod == mod.id}
        for section, entries in ruleset.sections.items()
    }
    lacks, used = [], set()
    for use in merged_values(replace(ruleset, sections=touched), "x-refers-to"):
        name, schema = use.node, use.shape.schema
        if not isinstance(name, Scalar):
            continue
        used.add(name.text)
        sections = (target,) if isinstance(target := schema["x-refers-to"], str) else tuple(target)
        if name.source.mod != mod.id or any(name.text in ruleset.entries(section) for section in sections):
            continue
        is_known = name.text in ("", *schema.get("x-also", ())) or name.is_null or "strings" in sections
        is_deleted = any((section, name.text) in ruleset.deleted for section in sections)
        if not is_known and not is_deleted and schema.get("x-if-missing") != "locks":
            lacks.append(_Lack(name, sections, schema.get("x-if-missing") == "refuses" and "x-only-if" not in schema))
    for entry in founded:
        is_fatal = entry.section in _VITAL_KEYS
        if _is_patch(entry.section, entry.merged) and (is_fatal or entry.id not in used):
            lacks.append(_Lack(entry.names[0], (entry.section,), is_fatal))
    for problem in ruleset.problems:
        name = problem.node
        if problem.rule == "override-without-entry" and isinstance(name, Scalar) and name.source.mod == mod.id:
            lacks.append(_Lack(name, tuple(ruleset.sections), is_fatal=True))
    lacks += _undeclared_tags(ruleset, mod, [entry for entries in touched.values() for entry in entries.values()])
    return [lack for lack in lacks if not ruleset.might_mention(lack.name.text)]


def _undeclared_tags(ruleset: Ruleset, mod: Mod, entries: list[Entry]) -> list[_Lack]:
    roots = [document.root for document in ruleset.documents if isinstance(document.root, Map)]
    if any(not is_ruleset(as_text(root.get("extended", "tagsFile")) or ".rul") for root in roots):
        return []  # that file is read only with the scripts
    declared = {name for root in roots for name in _declared_tags(root)}
    used = dict.fromkeys(name for entry in entries for name, _ in pairs_of(entry.get("tags")))
    return [_Lack(name, (_TAGS,), True) for name in used if name.source.mod == mod.id and name.text not in declared]


def _declared_tags(root: Node | None) -> list[str]:
    owners = pairs_of(root.get("extended", "tags")) if isinstance(root, Map) else ()
    return [name.text for _, tags in owners for name, _ in pairs_of(tags)]


def _is_patch(section: str, entry: Map) -> bool:
    keys = _VITAL_KEYS.get(section) or _USUAL_KEYS.get(section)
    return keys is not None and not any(key in entry.by_key for key in (*keys, "new", "refNode"))


def _ids_in_text(mod: Mod) -> set[str]:
    ids: set[bytes] = set()
    with suppress(AuditError):  # a neighbour that cannot be read is no concern of this audit
        for name in mod.files.rulesets():
            data = mod.file(name).read_to_parse()
            ids.update(_ID.findall(data), _TAG.findall(data) if b"extended:" in data else ())
    return {each.decode(errors="replace") for each in ids}


def _defined(ruleset: Ruleset, mod: Mod) -> set[tuple[str, str]]:
    """The section and id of each entry that it defines."""
    defined: set[tuple[str, str]] = set()
    for file in map(mod.file, mod.files.rulesets()):
        root = ruleset.parser.document(file).root
        defined.update((_TAGS, name) for name in _declared_tags(root))
        for key, entries in pairs_of(root):
            for entry in maps_of(entries) if key.text in ruleset.sections else ():
                name = next(filter(None, map(entry.get, (*id_keys(key.text), "new"))), None)
                if isinstance(name, Scalar) and not (key.text in _VITAL_KEYS and _is_patch(key.text, entry)):
                    defined.add((key.text, name.text))
    return defined

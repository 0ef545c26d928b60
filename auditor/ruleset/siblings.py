"""Notice that a submod builds on another mod than its master. `metadata.yml` has no way to say so."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from auditor.errors import AuditError
from auditor.ruleset.activation import why_not_together
from auditor.ruleset.marked import merged_values
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.mods import Mod
from auditor.ruleset.neighbours import Neighbours
from auditor.ruleset.sections import id_keys, style
from auditor.ruleset.stack import UnnamedNeed
from auditor.syntax.nodes import Map, Scalar, maps_of, pairs_of

_FEWEST_FOR_STRANGER = 3  # names that a mod from elsewhere must supply; unrelated mods share one or two by chance
_FEWEST_FOR_UNKNOWN = 25  # fatal lacks, if no mod at hand supplies them; fewer are listed one by one
_MOST_PATCH_KEYS = 6
# The game refuses an entry with none of these, so that one is a patch.
_VITAL_KEYS = {
    "armors": ("corpseBattle", "corpseItem"),
    "units": ("armor",),
    "soldiers": ("armor",),
    "craftWeapons": ("launcher",),
    "facilities": ("mapName",),
}
_ID = re.compile(rb"""(?:type|name|id|new): *["']?([^\s"',}]+)""")


class _Lack(NamedTuple):
    """A name that the mod uses or patches, and that nothing before it defines."""

    name: Scalar
    sections: tuple[str, ...]
    is_fatal: bool = False
    patched_keys: int = 0  # of an entry that is short, and so may be a patch or may be whole


def unnamed_need(ruleset: Ruleset, mod: Mod, neighbours: Neighbours) -> UnnamedNeed | None:
    founded = [
        entry
        for section in ruleset.sections
        if style(section) == "rules"
        for entry in ruleset.entries(section).values()
        if entry.names[0].source.mod == mod.id
    ]
    lacks = sorted(_lacks(ruleset, mod, founded), key=lambda lack: not lack.is_fatal)
    sure = [lack for lack in lacks if not lack.patched_keys]
    own_ids = {entry.id for entry in founded} - {lack.name.text for lack in lacks}
    offers = {}
    for other in neighbours.all() if lacks else ():
        fewest = 1 if Path(other.path) in neighbours.own and sure else _FEWEST_FOR_STRANGER
        if len(lacks) >= fewest and _could_be_sibling(ruleset, other):
            supplied = _supplied(ruleset, other, lacks, own_ids, fewest)
            offers[other] = supplied if len({lack.name.text for lack in supplied}) >= fewest else set()
    siblings, met = [], set[_Lack]()
    while best := max(
        (other for other in offers if offers[other] - met), key=lambda o: len(offers[o] - met), default=None
    ):
        siblings.append(best)
        met |= offers[best]
    if met and len(met) >= len({*sure} - met):
        names = [lack.name for lack in lacks if lack in met]
        return UnnamedNeed(mod.id, siblings, names, any(lack.is_fatal for lack in met))
    if len({lack.name.text for lack in sure if lack.is_fatal}) >= _FEWEST_FOR_UNKNOWN:
        return UnnamedNeed(mod.id, [], [lack.name for lack in sure], stops_loading=True)
    return None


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
        keys = entry.merged.by_key
        if _lacks_vital_key(entry.section, entry.merged):
            lacks.append(_Lack(entry.names[0], (entry.section,), is_fatal=True))
        elif len(keys) <= _MOST_PATCH_KEYS and "new" not in keys and entry.id not in used:
            lacks.append(_Lack(entry.names[0], (entry.section,), patched_keys=len(keys)))
    for problem in ruleset.problems:
        name = problem.node
        if problem.rule == "override-without-entry" and isinstance(name, Scalar) and name.source.mod == mod.id:
            lacks.append(_Lack(name, tuple(ruleset.sections), is_fatal=True))
    return [lack for lack in lacks if not ruleset.might_mention(lack.name.text)]


def _lacks_vital_key(section: str, entry: Map) -> bool:
    return section in _VITAL_KEYS and entry.by_key.keys().isdisjoint(_VITAL_KEYS[section])


def _supplied(ruleset: Ruleset, other: Mod, lacks: list[_Lack], own_ids: set[str], fewest: int) -> set[_Lack]:
    """A search of its text comes first, as few neighbours are worth parsing."""
    ids: set[str] = set()
    files = []
    with suppress(AuditError):
        for file in map(other.file, other.files.rulesets()):
            ids.update(found.decode(errors="replace") for found in set(_ID.findall(file.read_to_parse())))
            files.append(file)
    likely = [lack for lack in lacks if lack.name.text in ids]
    is_copy = len(own_ids & ids) > len(likely)  # another version of the mod itself
    if len(likely) < fewest or is_copy:
        return set()
    sizes: dict[tuple[str, str], int] = {}
    for file in files:
        for key, entries in pairs_of(ruleset.parser.document(file).root):
            for entry in maps_of(entries) if key.text in ruleset.sections else ():
                name = next(filter(None, map(entry.get, (*id_keys(key.text), "new"))), None)
                template = entry.get("refNode")
                if isinstance(name, Scalar) and (template or not _lacks_vital_key(key.text, entry)):
                    size = len(entry.by_key) + (len(template.by_key) if isinstance(template, Map) else 0)
                    sizes[key.text, name.text] = max(size, sizes.get((key.text, name.text), 0))
    return {
        lack
        for lack in likely
        if any(sizes.get((section, lack.name.text), 0) > 2 * lack.patched_keys for section in lack.sections)
    }

"""What cannot be judged counts as possible: scripts, unknown keys, and files or masters that could not be read."""

import re
from collections.abc import Iterator

from auditor.campaign.graph import (
    ANY_BATTLE,
    COUNTER,
    FACTIONS,
    FOUGHT,
    FREE_TOPICS,
    FUNCTION,
    GIFTS,
    NEVER,
    NOBODY,
    SECTIONS,
    TAG,
    UNLOCKED,
    VICTORY,
    Facts,
    Setting,
    Way,
    on,
)
from auditor.campaign.reading import itself
from auditor.campaign.research import By, finishing
from auditor.campaign.starting_base import starting_bases
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag
from auditor.ruleset.shapes import Shape, entry_shapes, shape_of
from auditor.ruleset.versions import engine_fork
from auditor.spelling import nearest
from auditor.syntax.nodes import Map, Node, Scalar, Seq, Source

_UNKNOWN = Setting("", "")
_SCRIPTED_UNIT = re.compile(r'\bgetRuleUnit\s+[\w.]+\s+(?:[\w.]+\s+)?("[^"\n]*"|[\w.]+)\s*;')
_QUOTED = re.compile(r'"([^"\n]+)"\s*;')
# What such an entry names is met along with it, even where we do not know how the entry itself comes about.
_BATTLE_SECTIONS = ("alienMissions", "alienDeployments", "alienRaces")
_MET = (*_BATTLE_SECTIONS, "ufos", "units", "items")


def general_doubt(ruleset: Ruleset) -> str | None:
    """Why nothing at all can be shown to be out of reach, as a clause."""
    if ruleset.absence:
        return ruleset.absence
    if ruleset.has_unknown_gap:
        return "a file could not be read"
    if fork := next(filter(None, map(engine_fork, ruleset.mods)), None):
        return f"the mod is written for the engine `{fork}`"
    return None


def assumed_ways(ruleset: Ruleset, ways: list[Way]) -> Iterator[Way]:
    """`ways` are those that the rulesets show."""
    entries = [entry for section in SECTIONS for entry in ruleset.entries(section).values()]
    needs = {fact: node for way in ways for fact, node in way.needs.items()} if not _is_plain(ruleset) else {}
    if doubt := general_doubt(ruleset):
        yield _assumed(f"not judged, as {doubt}", _all_of(ruleset, entries) | needs | {VICTORY: _nowhere()})
    elif not ruleset.complete:
        mentioned = [entry for entry in entries if ruleset.might_mention(entry.id)]
        needed = {fact: node for fact, node in needs.items() if fact[0] == NEVER or ruleset.might_mention(fact[1])}
        gives = _all_of(ruleset, _with_what_they_bring(ruleset, mentioned)) | needed | {VICTORY: _nowhere()}
        yield _assumed("not judged, as a file that does not parse may give it", gives)
    if not starting_bases(ruleset):
        gives = _all_of(ruleset, [entry for entry in entries if entry.section != "research"])
        gives |= {fact: node for fact, node in needs.items() if not _is_about_topics(ruleset, fact)}
        yield _assumed("not judged, as there is no `startingBase`", gives | {VICTORY: _nowhere()})
    for entry, key, node in _unknown_keys(ruleset, entries):
        named = _with_what_they_bring(ruleset, _entries_named(ruleset, node, tuple(SECTIONS)))
        gives = dict.fromkeys(_all_of(ruleset, named), node)
        gives |= {(kind, name.text): name for name in _scalars(node) for kind in (COUNTER, FUNCTION, TAG)}
        yield Way(f"not judged, as `{key}` is a key that OXCE does not have", entry, {}, gives, assumed=True)
    yield from _scripted_units(ruleset)


def _is_plain(ruleset: Ruleset) -> bool:
    return ruleset.complete and bool(starting_bases(ruleset)) and not general_doubt(ruleset)


def _is_about_topics(ruleset: Ruleset, fact: tuple[str, ...]) -> bool:
    return fact[0] in ("research", UNLOCKED, FREE_TOPICS, GIFTS) and fact[1] in ruleset.entries("research")


def _assumed(how: str, gives: Facts) -> Way:
    return Way(how.replace("{", "").replace("}", ""), _UNKNOWN, {}, gives, assumed=True)


def _nowhere() -> Node:
    return Node(Source("", "", "", ""), 0, 0)


def _all_of(ruleset: Ruleset, entries: list[Entry]) -> Facts:
    gives: Facts = {}
    for entry in entries:
        gives |= itself(entry)
        if entry.section == "research":
            gives |= finishing(ruleset, itself(entry), By.LABORATORY)
        elif entry.section in ("items", "armors", "units"):
            gives |= itself(entry, on(NOBODY, entry.section))
        elif entry.section == "alienDeployments":
            gives |= itself(entry, FOUGHT)
    return gives


def _with_what_they_bring(ruleset: Ruleset, entries: list[Entry]) -> list[Entry]:
    found, seen = list(entries), set(entries)
    for entry in found:
        if entry.section in _BATTLE_SECTIONS:
            fresh = [other for other in _entries_named(ruleset, entry.merged, _MET) if other not in seen]
            seen.update(fresh)
            found += fresh
    return found


def _entries_named(ruleset: Ruleset, node: Node, sections: tuple[str, ...]) -> list[Entry]:
    names = dict.fromkeys(name.text for name in _scalars(node))
    return [entry for section in sections for entry in map(ruleset.entries(section).get, names) if entry]


def _scalars(node: Node) -> Iterator[Scalar]:
    """Keys too. Aliases can put one block in very many places, so each is looked at once."""
    waiting, seen = [node], set()
    while waiting:
        if isinstance(inner := waiting.pop(), Scalar):
            yield inner
        elif inner not in seen:
            seen.add(inner)
            waiting += inner.items if isinstance(inner, Seq) else []
            waiting += (part for pair in inner.pairs for part in pair) if isinstance(inner, Map) else ()


def _unknown_keys(ruleset: Ruleset, entries: list[Entry]) -> Iterator[tuple[Entry | Setting, str, Node]]:
    """Those that another engine may read. Slips, keys in the wrong section and blocks of anchors are none of them."""
    known = shape_of("ruleset.json").properties
    of_oxce = {key for shape in entry_shapes().values() for key in shape.properties} | known.keys()
    slips: dict[tuple[Shape, str], bool] = {}
    for entry in (entry for entry in entries if not of_oxce.issuperset(entry.merged.by_key)):
        shape = entry_shapes()[entry.section]
        for key in sorted(entry.merged.by_key.keys() - of_oxce):
            if (shape, key) not in slips:
                slips[shape, key] = nearest(key, shape.properties) is not None
            if not slips[shape, key]:
                yield entry, key, entry.merged.by_key[key]
    for document in ruleset.documents:
        for name, node in document.root.pairs if isinstance(document.root, Map) else ():
            if name.text not in known and not nearest(name.text, known) and not _holds_anchors(node):
                yield Setting(name.text, name.text), name.text, node


def _holds_anchors(node: Node) -> bool:
    return "&" in node.source.line_text(node.line) + node.source.line_text(node.line - 1)


def _scripted_units(ruleset: Ruleset) -> Iterator[Way]:
    """A script can turn a unit into any other that it looks up by name: a quoted one, or that of an item at hand."""
    units = ruleset.entries("units")
    sources = [document.source for document in ruleset.documents]
    if not any(source.mentions("setSpawnUnit") for source in sources):
        return
    how = "not judged, as a script may spawn it"
    has_computed_name = False
    for source in (source for source in sources if source.mentions("getRuleUnit")):
        is_computed = any(not name.startswith('"') for name in _SCRIPTED_UNIT.findall(source.text))
        has_computed_name |= is_computed
        gives: Facts = {}
        for found in _QUOTED.finditer(source.text):
            if found[1] in units and (on(NOBODY, "units"), found[1]) not in gives:
                gives[on(NOBODY, "units"), found[1]] = Node(source, source.text.count("\n", 0, found.start()) + 1, 1)
        if gives:
            yield Way(how, _UNKNOWN, {ANY_BATTLE: next(iter(gives.values()))}, gives, assumed=True)
    for item in ruleset.entries("items").values() if has_computed_name else ():
        if item.id in units and not flag(item, "liveAlien"):
            for side in FACTIONS:
                yield Way(how, item, itself(item, on(side, "items")), itself(item, on(NOBODY, "units")), assumed=True)

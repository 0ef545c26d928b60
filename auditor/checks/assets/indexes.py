"""Indexes into the sets of sprites and sounds. Only the rulesets are judged, never the files that they name."""

from collections.abc import Iterator
from functools import cache

from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.frames import SOUND_SETS, TINTS, Frames, capacity, packed_ranges, packs
from auditor.ruleset.marked import Marked, merged_values, written_values
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.mods import Mod
from auditor.spelling import did_you_mean
from auditor.syntax.nodes import Map, Node, Scalar, items_of, maps_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_int, as_text

_INDEX = "x-index-into"
# The game opens these as it starts, and the other sprite sets when it first draws from them.
_OPENED_AT_START = ("BIGOBS.PCK", "FLOOROB.PCK", "HANDOB.PCK", *SOUND_SETS)


@rule("")
def indexes(audit: Audit) -> Iterator[Problem]:
    ruleset, frames = audit.ruleset, Frames(audit.ruleset)
    mods = ruleset.mods_by_id
    last_word = cache(lambda: {node for use in merged_values(ruleset, _INDEX) for node in use.places})
    for use in written_values(ruleset, _INDEX):
        index = as_int(use.node.get("index") if isinstance(use.node, Map) else use.node)
        for writer in dict.fromkeys(node.source.mod for node in use.places):
            owner = _owner(ruleset, use.node, mods[writer])
            if isinstance(owner, Scalar):
                yield from _unknown_mod(ruleset, owner)
            elif owner and index is not None and (fault := _fault(frames, use, index, owner)):
                rule, message = fault
                for node in use.places:
                    if node.source.mod == writer and (rule == "index-too-big" or node in last_word()):
                        yield Problem(node, message, rule=rule)


def _owner(ruleset: Ruleset, node: Node, writer: Mod) -> Mod | Scalar | None:
    """The mod in whose space an index counts; or the name of one that is not loaded."""
    if not isinstance(node, Map):
        return writer
    name = node.get("mod")
    if not isinstance(name, Scalar):
        return None
    if name.text == "master":  # the first mod of all, which is the base game rather than the mod's own master
        return None if ruleset.missing_master else ruleset.mods[0]
    return writer if name.text == "current" else next((mod for mod in ruleset.mods if mod.id == name.text), name)


def _unknown_mod(ruleset: Ruleset, name: Scalar) -> Iterator[Problem]:
    if not ruleset.missing_master:
        hint = did_you_mean(name.text, ["master", "current", *(mod.id for mod in ruleset.mods)])
        yield Problem(name, f"No mod with the id `{name.text}` is loaded.{hint}", rule="index-into-unknown-mod")


def _fault(frames: Frames, use: Marked, index: int, owner: Mod) -> tuple[str, str] | None:
    name, step = use.shape.schema[_INDEX], use.shape.schema.get("x-index-step", 1)
    highest = capacity(owner, name) // step
    if index > highest:
        if owner.metadata and owner.metadata.broken:
            return None
        return "index-too-big", f"`{use.key}` is {index}, but {_space(owner)} allows at most {highest}."
    if not frames.lacks(name, owner, index * step):
        return None
    kind, section = ("sound", "extraSounds") if name in SOUND_SETS else ("sprite", "extraSprites")
    message = f"`{use.key}` is {index}, but the `{section}` of `{owner.id}` has no {kind} {index * step} in `{name}`."
    return f"missing-{kind}", message


@rule("")
def plain_indexes(audit: Audit) -> Iterator[Problem]:
    """Craft, their weapons and globe markers have an older kind of index, which picks frames in several sets."""
    frames = Frames(audit.ruleset)
    for use in merged_values(audit.ruleset, "x-frames"):
        index = as_int(use.node)
        if index is None or index < use.shape.schema["x-own-from"]:
            continue
        wanted = [(name, index + shift) for name, shifts in use.shape.schema["x-frames"].items() for shift in shifts]
        for node in filter(audit.shows, use.places):
            owner = audit.ruleset.mod_of(node)
            if lost := [f"sprite {frame} in `{name}`" for name, frame in wanted if frames.lacks(name, owner, frame)]:
                message = (
                    f"`{use.key}` is {index}, but the `extraSprites` of `{owner.id}` has no {' and no '.join(lost)}."
                )
                yield Problem(node, message, rule="missing-sprite")


@rule("")
def packed_indexes(audit: Audit) -> Iterator[Problem]:
    """The indexes under `files` in `extraSprites` and `extraSounds`."""
    frames = Frames(audit.ruleset)
    for name, pack in packs(audit.ruleset):
        if not audit.shows(pack):
            continue
        mod = audit.ruleset.mod_of(pack)
        if as_bool(pack.get("singleImage")) or "typeSingle" in pack.by_key:
            if not (pack.get("fileSingle") or pack.get("files")):
                yield Problem(pack.pairs[0][0], f"The image `{name}` names no file.", rule="unloadable-sprite")
        elif frames.is_divided(name) and not (mod.metadata and mod.metadata.broken):
            rule, limit = "index-too-big" if name in _OPENED_AT_START else "unloadable-sprite", capacity(mod, name)
            for key, first, last in packed_ranges(pack):
                if (highest := max(first, last or 0)) >= limit:
                    message = f"This fills index {highest} of `{name}`, but {_space(mod)} allows at most {limit - 1}."
                    yield Problem(key, message, rule=rule)


@rule("")
def too_many_tints(audit: Audit) -> Iterator[Problem]:
    for document in audit.documents:
        if isinstance(document.root, Map) and (tables := maps_of(document.root.get("transparencyLUTs"))):
            mod = audit.ruleset.mod_of(document.root)
            is_read = mod.files.find(as_text(mod.setting("resourceConfig")) or "") == document.source.name
            tints, limit = [tint for table in tables for tint in items_of(table.get("colors"))], capacity(mod, TINTS)
            if is_read and len(tints) > limit:
                message = f"`transparencyLUTs` has {len(tints)} colors, but {_space(mod)} allows at most {limit}."
                yield Problem(tints[limit], message, rule="index-too-big")


def _space(mod: Mod) -> str:
    return f"`reservedSpace: {mod.reserved_space}` of `{mod.id}`"

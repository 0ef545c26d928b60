"""Indexes into the sets of sprites and sounds."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.lint.audit import Audit, fact
from auditor.lint.registry import rule
from auditor.ruleset.frames import SOUND_SETS, Frames, capacity
from auditor.ruleset.marked import Marked, merged_values, written_values
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.mods import Mod
from auditor.spelling import did_you_mean
from auditor.syntax.nodes import Map, Node, Scalar
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int

_INDEX = "x-index-into"


class Index(NamedTuple):
    """One number under one key, as one mod writes it."""

    key: str
    number: int
    set_name: str
    step: int  # how many frames each number stands for
    owner: Mod  # in whose space it counts
    places: list[Node]


@fact
def frames(audit: Audit) -> Frames:
    return Frames(audit.ruleset)


@fact
def _written_indexes(audit: Audit) -> list[Marked]:
    return written_values(audit.ruleset, _INDEX)


@fact
def indexes(audit: Audit) -> list[Index]:
    """All that the game reads, even if a later file replaces them."""
    found = []
    for use in _written_indexes(audit):
        number, schema = as_int(use.node.get("index") if isinstance(use.node, Map) else use.node), use.shape.schema
        for writer in dict.fromkeys(node.source.mod for node in use.places):
            owner = _owner(audit.ruleset, use.node, audit.ruleset.mods_by_id[writer])
            if owner and number is not None:
                places = [node for node in use.places if node.source.mod == writer]
                found.append(Index(use.key, number, schema[_INDEX], schema.get("x-index-step", 1), owner, places))
    return found


def _owner(ruleset: Ruleset, node: Node, writer: Mod) -> Mod | None:
    if not isinstance(node, Map):
        return writer
    name = node.get("mod")
    if not isinstance(name, Scalar):
        return None
    if name.text == "master":  # the first mod of all, which is the base game rather than the mod's own master
        return None if ruleset.missing_master else ruleset.mods[0]
    return writer if name.text == "current" else ruleset.mods_by_id.get(name.text)


@rule("index-into-unknown-mod")
def index_into_unknown_mod(audit: Audit) -> Iterator[Problem]:
    known = ["master", "current", *audit.ruleset.mods_by_id]
    for use in _written_indexes(audit):
        name = use.node.get("mod") if isinstance(use.node, Map) else None
        if isinstance(name, Scalar) and name.text not in known and not audit.ruleset.missing_master:
            yield Problem(name, f"No mod with the id `{name.text}` is loaded.{did_you_mean(name.text, known)}")


@rule("missing-sound")
def missing_sound(audit: Audit) -> Iterator[Problem]:
    return _unfilled(audit, [index for index in indexes(audit) if index.set_name in SOUND_SETS], "sound", "extraSounds")


@rule("missing-sprite")
def missing_sprite(audit: Audit) -> Iterator[Problem]:
    sprites = [index for index in indexes(audit) if index.set_name not in SOUND_SETS]
    yield from _unfilled(audit, sprites, "sprite", "extraSprites")
    yield from _unfilled_in_several_sets(audit)


def _unfilled(audit: Audit, some: list[Index], kind: str, section: str) -> Iterator[Problem]:
    for key, number, name, step, owner, places in some:
        if number <= capacity(owner, name) // step and frames(audit).lacks(name, owner, number * step):
            message = (
                f"`{key}` is {number}, but the `{section}` of `{owner.id}` has no {kind} {number * step} in `{name}`."
            )
            yield from (Problem(node, message) for node in places if node in _last_words(audit))


@fact
def _last_words(audit: Audit) -> set[Node]:
    return {node for use in merged_values(audit.ruleset, _INDEX) for node in use.places}


def _unfilled_in_several_sets(audit: Audit) -> Iterator[Problem]:
    """Craft, their weapons and globe markers have an older kind of index, which picks frames in several sets."""
    for use in merged_values(audit.ruleset, "x-frames"):
        index = as_int(use.node)
        if index is None or index < use.shape.schema["x-own-from"]:
            continue
        wanted = [(name, index + shift) for name, shifts in use.shape.schema["x-frames"].items() for shift in shifts]
        for node in filter(audit.shows, use.places):
            owner = audit.ruleset.mod_of(node)
            lost = [f"sprite {frame} in `{name}`" for name, frame in wanted if frames(audit).lacks(name, owner, frame)]
            if lost:
                lack = " and no ".join(lost)
                yield Problem(node, f"`{use.key}` is {index}, but the `extraSprites` of `{owner.id}` has no {lack}.")

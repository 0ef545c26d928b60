"""Indexes into the sets of sprites and sounds."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.assets.frames import capacity, owner_of_index
from auditor.assets.packs import SOUND_SETS
from auditor.checks.assets.art import frames
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, rule
from auditor.ruleset.marked import Marked, merged_values, written_values
from auditor.ruleset.mods import Mod
from auditor.spelling import did_you_mean, nearest
from auditor.syntax.edits import rewrite
from auditor.syntax.nodes import Map, Node, Scalar
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int

_INDEX = "x-index-into"
_WITH_TESTED_SOUNDS = ("items", "armors", "soldiers", "facilities")  # see `Mod::verifySoundOffset`
_BLANK_IF_UNFILLED = ("SMOKE.PCK", "X1.PCK", "HIT.PCK", "Projectiles", "CustomArmorPreviews", "CustomItemPreviews")
_CRASH = "so the game crashes when it draws this."


class Index(NamedTuple):
    """One number under one key, as one mod writes it."""

    key: str
    number: int
    set_name: str
    step: int  # how many frames each number stands for
    needed: int  # how many frames from there on must be filled
    owner: Mod  # in whose space it counts
    places: list[Node]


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
            owner = owner_of_index(audit.ruleset, use.node, audit.ruleset.mods_by_id[writer])
            if owner and number is not None:
                places = [node for node in use.places if node.source.mod == writer]
                step, needed = schema.get("x-index-step", 1), schema.get("x-index-needs", 1)
                found.append(Index(use.key, number, schema[_INDEX], step, needed, owner, places))
    return found


@rule("index-into-unknown-mod")
def index_into_unknown_mod(audit: Audit) -> Iterator[Problem]:
    known = ["master", "current", *audit.ruleset.mods_by_id]
    for use in _written_indexes(audit):
        name = use.node.get("mod") if isinstance(use.node, Map) else None
        if isinstance(name, Scalar) and name.text not in known and not audit.ruleset.missing_master:
            message = f"No mod with the id `{name.text}` is loaded.{did_you_mean(name.text, known)}"
            yield Problem(name, message, fix=rewrite(name, nearest(name.text, known, edits=1)))


@rule("missing-sound", Needs.OTHER_FILES)
def missing_sound(audit: Audit) -> Iterator[Problem]:
    for index in indexes(audit):
        if index.set_name in SOUND_SETS:
            for node, lack in _unfilled(audit, index, "sound", "extraSounds"):
                if _sections_in_force(audit)[node] in _WITH_TESTED_SOUNDS:
                    yield Problem(node, f"{lack}, so the game does not start with sound on.")
                else:
                    yield Problem(node, f"{lack}, so the game plays nothing.", effect="misbehaves")


@rule("missing-sprite", Needs.OTHER_FILES)
def missing_sprite(audit: Audit) -> Iterator[Problem]:
    for index in indexes(audit):
        if index.set_name not in SOUND_SETS:
            for node, lack in _unfilled(audit, index, "sprite", "extraSprites"):
                if index.set_name in _BLANK_IF_UNFILLED or index.key == "rankBattleSprite":
                    yield Problem(node, f"{lack}, so the game draws nothing.", effect="misbehaves")
                else:
                    yield Problem(node, f"{lack}, {_CRASH}")
    yield from _unfilled_in_several_sets(audit)


def _unfilled(audit: Audit, index: Index, kind: str, section: str) -> Iterator[tuple[Node, str]]:
    """Each place where the index is in force, with what it lacks."""
    name, owner, first = index.set_name, index.owner, index.number * index.step
    shown = [node for node in index.places if audit.shows(node)]
    if not shown or first > capacity(owner, name) or frames(audit).is_shared(name, first):
        return
    for frame in range(first, first + index.needed):
        if frames(audit).lacks(name, owner, frame):
            needs = f" and needs {index.needed} {kind}s" if frame != first else ""
            lack = f"the `{section}` of `{owner.id}` has no {kind} {frame} in `{name}`"
            words = f"`{index.key}` is {index.number}{needs}, but {lack}"
            yield from ((node, words) for node in shown if node in _sections_in_force(audit))
            return


@fact
def _sections_in_force(audit: Audit) -> dict[Node, str | None]:
    """The indexes that are left after the whole load, each with the section in which it stands."""
    uses = merged_values(audit.ruleset, _INDEX)
    return {node: use.entry.section if use.entry else None for use in uses for node in use.places}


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
                lack = f"the `extraSprites` of `{owner.id}` has no {' and no '.join(lost)}"
                yield Problem(node, f"`{use.key}` is {index}, but {lack}, {_CRASH}")

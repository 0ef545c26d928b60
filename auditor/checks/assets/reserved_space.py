"""Indexes past the space that a mod reserves in each set."""

from collections.abc import Iterator
from dataclasses import replace

from auditor.assets.frames import TINTS, capacity
from auditor.assets.packs import SOUND_SETS, frames_per_file, is_single_image, lines_of, packs
from auditor.checks.assets.art import frames
from auditor.checks.assets.indexes import indexes
from auditor.checks.assets.named_files import OPENED_AT_START
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import rule
from auditor.ruleset.mods import Mod
from auditor.syntax.nodes import Map, items_of, maps_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text

_OPENED_AT_START = (*OPENED_AT_START, *SOUND_SETS)


@rule("index-too-big")
def index_too_big(audit: Audit) -> Iterator[Problem]:
    for index in indexes(audit):
        highest = capacity(index.owner, index.set_name) // index.step
        if index.number > highest and _space_is_known(index.owner):
            message = f"`{index.key}` is {index.number}, but {_space(index.owner)} allows at most {highest}."
            yield from (Problem(node, message) for node in index.places)
    yield from (problem for name, problem in _overfilled_sets(audit) if name in _OPENED_AT_START)
    yield from _too_many_tints(audit)


@rule("unloadable-sprite")
def unloadable_sprite(audit: Audit) -> Iterator[Problem]:
    for name, pack in packs(audit.ruleset, "extraSprites"):
        if is_single_image(pack) and audit.shows(pack) and not lines_of(pack):
            message = f"The image `{name}` names no file, so the game crashes when it needs it."
            advice = "`fileSingle` counts only beside `typeSingle`." if "fileSingle" in pack.by_key else None
            yield Problem(pack.pairs[0][0], message, help=advice)
    for name, problem in _overfilled_sets(audit):
        if name not in _OPENED_AT_START:
            yield replace(problem, message=f"{problem.message} The game crashes when it first draws from the set.")


@fact
def _overfilled_sets(audit: Audit) -> list[tuple[str, Problem]]:
    """The lines under `files` in `extraSprites` and `extraSounds` that go too far, each with the name of its set."""
    found = []
    for name, pack in packs(audit.ruleset, "extraSprites", "extraSounds"):
        mod = audit.ruleset.mod_of(pack)
        if frames(audit).is_divided(name) and audit.shows(pack) and not is_single_image(pack) and _space_is_known(mod):
            limit = capacity(mod, name)
            per_file = max(1, frames_per_file(pack))
            for line in lines_of(pack):
                if (highest := line.first + (0 if line.folder else per_file - 1)) >= limit:
                    message = f"This fills index {highest} of `{name}`, but {_space(mod)} allows at most {limit - 1}."
                    found.append((name, Problem(line.key, message)))
    return found


def _too_many_tints(audit: Audit) -> Iterator[Problem]:
    for document in audit.documents:
        if isinstance(document.root, Map) and (tables := maps_of(document.root.get("transparencyLUTs"))):
            mod = audit.ruleset.mod_of(document.root)
            is_read = mod.files.find(as_text(mod.setting("resourceConfig")) or "") == document.source.name
            tints, limit = [tint for table in tables for tint in items_of(table.get("colors"))], capacity(mod, TINTS)
            if is_read and len(tints) > limit:
                message = f"`transparencyLUTs` has {len(tints)} colors, but {_space(mod)} allows at most {limit}."
                yield Problem(tints[limit], message)


def _space_is_known(mod: Mod) -> bool:
    return not (mod.metadata and mod.metadata.broken)


def _space(mod: Mod) -> str:
    return f"`reservedSpace: {mod.reserved_space}` of `{mod.id}`"

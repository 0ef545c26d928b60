"""What `metadata.yml` says about a mod's place among the others."""

import json
import re
from collections.abc import Iterator

from auditor.files.mod_files import METADATA
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.mods import Mod
from auditor.ruleset.versions import parse_version
from auditor.syntax.nodes import Node
from auditor.syntax.parse import place_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text
from auditor.words import counted

_MOST_PLACES = 3
_RESERVED_IDS = ("master", "current")
_VERSION = re.compile(r"(?!.*\.\.)(?!.*[1-9][0-9]{10})[A-Za-z0-9.]*")


def _place(mod: Mod, key: str) -> Node:
    whole_file = Node(mod.metadata.source, 1, 1) if mod.metadata else place_of(mod.file(METADATA))
    return mod.setting(key) or whole_file


@rule("missing-master")
def missing_master(audit: Audit) -> Iterator[Problem]:
    stack, master = audit.ruleset.stack, audit.ruleset.missing_master
    if stack.orphan and not stack.circular:
        message = f"The master `{master}` was not found. Checks that depend on it are skipped."
        if not stack.orphan.audited:
            message = f"`{stack.orphan.id}` has a master of its own. {message}"
        yield _about_master(audit, stack.orphan, message, stack.advice.get(master or ""))
    for mod, sibling in stack.absent:
        message = (
            f"`{sibling}`, which `needs` names for `{mod.id}`, was not found. Checks that depend on it are skipped."
        )
        yield _about_master(audit, mod, message, stack.advice[sibling])


@rule("missing-sibling")
def missing_sibling(audit: Audit) -> Iterator[Problem]:
    for need in audit.ruleset.stack.unnamed:
        mod = audit.ruleset.mods_by_id[need.mod]
        places = {name.text: name for name in reversed(need.names)}
        uses = f"This mod uses {counted(len(places), 'name')}, such as `{need.names[0].text}`, that"
        if need.siblings:
            message = f"{uses} only {' and '.join(f'`{each.id}`' for each in need.siblings)} can supply."
        else:
            message = f"{uses} neither it nor its master defines. Checks that depend on them are skipped."
        yield Problem(
            _place(mod, "master"),
            message + (" The game does not start without them." if need.stops_loading else ""),
            help=_how_to_name(mod, need.siblings),
            related=tuple((name, f"`{name.text}` is used here") for name in need.names[:_MOST_PLACES]),
            severity=None if need.stops_loading else "warning",
            effect=None if need.stops_loading else "misbehaves",
        )


def _how_to_name(mod: Mod, siblings: list[Mod]) -> str:
    ids = json.dumps([each.id for each in siblings] or ["ITS_ID"], ensure_ascii=False)
    setting = f"write `needs.{json.dumps(mod.id, ensure_ascii=False)} = {ids}` at the top of oxce-audit.toml"
    paths = [f'"{each.path}"' if " " in each.path else each.path for each in (*siblings, mod)]
    if siblings:
        return f"Name what it needs first, as in `oxce-audit check {' '.join(paths)}`, or {setting}."
    return (
        f"If it needs another mod, name that first, as in `oxce-audit check OTHER_MOD {paths[0]}`, or {setting}. "
        "If it needs none, `needs = []` lists each name."
    )


@rule("bad-metadata")
def bad_metadata(audit: Audit) -> Iterator[Problem]:
    stack, wanted = audit.ruleset.stack, audit.ruleset.missing_master
    if stack.orphan and stack.circular:
        message = f"The chain of masters runs in a circle through `{wanted}`, so the game drops these mods."
        yield _about_master(audit, stack.orphan, message, "Name a base game as the first master.")
    for mod in audit.ruleset.mods:
        if mod.id in _RESERVED_IDS:
            yield Problem(_place(mod, "id"), f"The game keeps the id `{mod.id}` for itself.")
    for mod, master in _submods(audit):
        if not master.is_master:
            message = f"`{master.id}` lacks `isMaster: true`, so the game never lets a player switch this mod on."
            advice = f"Name the master that both mods build on, and put `{master.id}` under `needs` in oxce-audit.toml."
            yield Problem(_place(mod, "master"), message, help=advice)


@rule("missing-metadata")
def missing_metadata(audit: Audit) -> Iterator[Problem]:
    for mod in audit.ruleset.mods:
        if mod.metadata is None:
            yield Problem(
                _place(mod, "id"), "This folder has no `metadata.yml`, so the game does not list it as a mod."
            )


@rule("unreadable-version")
def unreadable_version(audit: Audit) -> Iterator[Problem]:
    for mod in audit.ruleset.mods:
        for key in ("version", "requiredMasterModVersion"):
            if not _VERSION.fullmatch(text := as_text(mod.setting(key)) or ""):
                message = f"The game cannot compare the version `{text}` with another; use letters, digits and dots."
                yield Problem(_place(mod, key), message)


@rule("outdated-master")
def outdated_master(audit: Audit) -> Iterator[Problem]:
    for mod, master in _submods(audit):
        required = as_text(mod.setting("requiredMasterModVersion"))
        if required and parse_version(master.version) < parse_version(required):
            message = (
                f"This needs version {required} of `{master.id}`, but was audited against version {master.version}."
            )
            yield Problem(_place(mod, "requiredMasterModVersion"), message)


def _submods(audit: Audit) -> list[tuple[Mod, Mod]]:
    """Each mod that is no master itself, with its master."""
    mods = audit.ruleset.mods_by_id
    return [(mod, mods[mod.master]) for mod in mods.values() if not mod.is_master and mod.master in mods]


def _about_master(audit: Audit, mod: Mod, message: str, advice: str | None) -> Problem:
    """If it is a master's own master that is amiss, the finding goes to the first audited mod."""
    users = tuple((_place(user, "master"), "needed by this mod") for user in audit.ruleset.mods if user.audited)
    return Problem(_place(mod, "master"), message, help=advice, related=() if mod.audited else users[:1])

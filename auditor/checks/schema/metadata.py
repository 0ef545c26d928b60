"""What `metadata.yml` says about a mod's place among the others."""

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

_BASE_GAMES = ("xcom1", "xcom2")
_RESERVED_IDS = ("master", "current")
_VERSION = re.compile(r"(?!.*\.\.)(?!.*[1-9][0-9]{10})[A-Za-z0-9.]*")


def _place(mod: Mod, key: str) -> Node:
    whole_file = Node(mod.metadata.source, 1, 1) if mod.metadata else place_of(mod.file(METADATA))
    return mod.setting(key) or whole_file


@rule("")
def missing_master(audit: Audit) -> Iterator[Problem]:
    stack, master = audit.ruleset.stack, audit.ruleset.missing_master
    if stack.orphan is None:
        return
    place = _place(stack.orphan, "master")
    users = tuple((_place(mod, "master"), "needed by this mod") for mod in stack.mods if mod.audited)
    related = () if stack.orphan.audited else users[:1]
    if stack.circular:
        message = f"The chain of masters runs in a circle through `{master}`, so the game drops these mods."
        yield Problem(
            place, message, help="Name a base game as the first master.", related=related, rule="bad-metadata"
        )
        return
    message = f"The master `{master}` was not found. Checks that depend on it are skipped."
    advice = (
        None if master in _BASE_GAMES else "Put it beside this mod, or name the folder that holds it with --mods-dir."
    )
    yield Problem(place, message, help=advice, related=related, rule="missing-master")


@rule("")
def metadata(audit: Audit) -> Iterator[Problem]:
    mods = audit.ruleset.mods_by_id
    for mod in mods.values():
        if mod.metadata is None:
            message = "This folder has no `metadata.yml`, so the game does not list it as a mod."
            yield Problem(_place(mod, "id"), message, rule="missing-metadata")
        if mod.id in _RESERVED_IDS:
            yield Problem(_place(mod, "id"), f"The game keeps the id `{mod.id}` for itself.", rule="bad-metadata")
        for key in ("version", "requiredMasterModVersion"):
            if not _VERSION.fullmatch(text := as_text(mod.setting(key)) or ""):
                message = f"The game cannot compare the version `{text}` with another; use letters, digits and dots."
                yield Problem(_place(mod, key), message, rule="unreadable-version")
        if master := mods.get(mod.master or ""):
            yield from _against_master(mod, master)


def _against_master(mod: Mod, master: Mod) -> Iterator[Problem]:
    if not mod.is_master and not master.is_master:
        message = f"`{master.id}` lacks `isMaster: true`, so the game never lets a player switch this mod on."
        yield Problem(
            _place(mod, "master"), message, help="Name the master that both mods build on.", rule="bad-metadata"
        )
    required = as_text(mod.setting("requiredMasterModVersion"))
    if required and not mod.is_master and parse_version(master.version) < parse_version(required):
        message = f"This needs version {required} of `{master.id}`, but was audited against version {master.version}."
        yield Problem(_place(mod, "requiredMasterModVersion"), message, rule="outdated-master")

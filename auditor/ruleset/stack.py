"""The mods to load and their order: each one after its chain of masters, and after the siblings that it needs."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from auditor import limits
from auditor.errors import AuditError
from auditor.files.folders import real_path
from auditor.files.mod_files import METADATA, WithoutFolders
from auditor.files.storage import Storage
from auditor.ruleset.activation import why_not_together
from auditor.ruleset.mods import DEFAULT_MASTER, Mod, read_mod
from auditor.ruleset.neighbours import Neighbours
from auditor.ruleset.repository import find_mods, listed
from auditor.syntax.nodes import Scalar

ANY_MOD = "*"
Needs = Mapping[str, Sequence[str]]  # by a mod's id, or `ANY_MOD` for the audited ones: the ids of its siblings


@dataclass(frozen=True)
class UnnamedNeed:
    """A submod uses what only another mod can define."""

    mod: str
    siblings: list[Mod]  # none if no such mod is at hand
    names: list[Scalar]  # where it does so, the gravest first
    stops_loading: bool


@dataclass
class Stack:
    mods: list[Mod] = field(default_factory=list)
    orphan: Mod | None = None  # the first mod whose master is not in `mods`
    circular: bool = False  # whether that is because its chain of masters leads back to it
    absent: list[tuple[Mod, str]] = field(default_factory=list)  # each mod that needs a sibling that was not found
    advice: dict[str, str] = field(default_factory=dict)  # by the id of each master and sibling that was not found
    unnamed: list[UnnamedNeed] = field(default_factory=list)


def build_stack(paths: Sequence[Path], neighbours: Neighbours, needs: Needs, storage: Storage) -> Stack:
    given = _given_mods(paths, storage)
    builder = _Builder(given, neighbours, needs)
    # The game puts the master before all other mods; one that goes with any master takes what the others ask for.
    for mod in sorted(given.values(), key=lambda mod: mod.master == "*"):
        for each in (*builder.siblings(mod), mod) if mod.master == "*" else (mod,):
            builder.add_masters(each)
    for mod in given.values():
        builder.add(mod)
    stack = builder.stack
    if reason := why_not_together(stack.mods):
        advice = "Correct `needs` in oxce-audit.toml." if len(given) == 1 else "Audit them one by one."
        raise AuditError(f"{reason} {advice}")
    _take_apart(stack.mods)
    return stack


def wanted_master(mod: Mod, loaded: Sequence[Mod]) -> str | None:
    """The id to look for. A mod that goes with any master gets the one in use, else the game's own default."""
    if mod.metadata and mod.metadata.broken:
        return None
    if mod.master == "*":
        return next((other.id for other in loaded if other.is_master), DEFAULT_MASTER)
    return mod.master


class _Builder:
    def __init__(self, given: dict[str, Mod], neighbours: Neighbours, needs: Needs) -> None:
        self.stack = Stack()
        self._known: dict[str, Mod | None] = dict(given)
        self._neighbours, self._needs = neighbours, needs
        self._begun: set[Mod] = set()

    def add(self, mod: Mod) -> None:
        if mod not in self._begun:
            self._begun.add(mod)
            self.add_masters(mod)
            for sibling in self.siblings(mod):
                self.add(sibling)
            if mod not in self.stack.mods:
                self.stack.mods.append(mod)

    def add_masters(self, mod: Mod) -> None:
        """Those that it builds on, and the mod itself if it is one."""
        stack, chain = self.stack, list[Mod]()
        link: Mod | None = mod
        while link and link not in stack.mods:
            chain.insert(0, link)
            wanted = wanted_master(link, stack.mods)
            if wanted is None:
                break
            circular = any(wanted == other.id for other in chain)
            link = None if circular else self._find(wanted)
            if link is None and stack.orphan is None:
                stack.orphan, stack.circular = chain[0], circular
        stack.mods += [each for each in chain if each is not mod or mod.is_master]

    def siblings(self, mod: Mod) -> list[Mod]:
        names = self._needs.get(mod.id, self._needs.get(ANY_MOD, ()) if mod.audited and not mod.is_master else ())
        found = {name: self._find(name) for name in names}
        self.stack.absent += [(mod, name) for name in found if not found[name] and (mod, name) not in self.stack.absent]
        return [sibling for sibling in found.values() if sibling]

    def _find(self, mod_id: str) -> Mod | None:
        if mod_id not in self._known:
            if len(self._known) >= limits.MODS:
                raise limits.LimitError(f"With their masters these are over {limits.MODS:,} mods.")
            self._known[mod_id] = self._neighbours.find(mod_id)
            if self._known[mod_id] is None:
                self.stack.advice[mod_id] = self._neighbours.advice(mod_id)
        return self._known[mod_id]


def _take_apart(mods: Sequence[Mod]) -> None:
    """A mod that lies inside another is only ever switched on once the two have been installed apart."""
    folders = {mod: real_path(Path(mod.path)) for mod in mods}
    for mod, folder in folders.items():
        if any(folder in other.parents for other in folders.values()):
            mod.files = WithoutFolders(mod.files, mod.files.inner_mods())


def _given_mods(paths: Sequence[Path], storage: Storage) -> dict[str, Mod]:
    given: dict[str, Mod] = {}
    for path in paths:
        _require_whole_mod(path)
        mods = [read_mod(files) for files in storage.open_mods(path)]
        if not any(mod.metadata for mod in mods):
            _require_rulesets(path, mods)
        for mod in mods:
            if mod.id in given:
                raise AuditError(f"{mod.path} and {given[mod.id].path} have the same id, {mod.id}. Give only one.")
            mod.audited = True
            given[mod.id] = mod
    return given


def _require_whole_mod(path: Path) -> None:
    """A file or a folder of a mod means little without the rest."""
    with suppress(OSError):  # opening it says what is wrong
        is_file = path.suffix.lower() in (".rul", ".yml") and path.is_file()
        if is_file or (path.is_dir() and path.resolve().name.lower() == "ruleset" and not (path / METADATA).exists()):
            above = (folder for folder in path.resolve().parents[:3] if (folder / METADATA).is_file())
            if mod := next(above, None):
                raise AuditError(f"{path.as_posix()} is only a part of a mod. Name the whole mod: {mod.as_posix()}")


def _require_rulesets(path: Path, mods: list[Mod]) -> None:
    if inner := [each for each in find_mods(path) if each != path]:
        raise AuditError(
            f"{path} has no metadata.yml, so it is not a mod. Name a mod inside it, such as {listed(inner)}."
        )
    if not any(mod.files.rulesets() for mod in mods):
        raise AuditError(f"{path} is not a mod: it has no metadata.yml and no .rul file. Name the mod's folder or zip.")

"""The edits that may have shifted damage, each with a grid in which it alone is taken back."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, Literal

from auditor.compare.entries import changed_lines, changed_values, value_changes
from auditor.compare.mixing import MixedScripts, Side
from auditor.compare.result import Edit, EditKind, ValueChange
from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.joint_hit import joint_hit
from auditor.model.combatants import Combatant, combatant_in
from auditor.model.items import Item
from auditor.model.model import Constants
from auditor.model.reading import TypedEntry
from auditor.queries.project import Project
from auditor.ruleset.merged import Entry
from auditor.scripts.load.library import Chain
from auditor.scripts.load.script import Script
from auditor.syntax.nodes import alike

Edits = tuple[Edit, ...]

_MOST_TRIED = 8  # edits to the scripts of one hook: each try costs a matrix, so more are tried together
# An entry's other values may count too, through a script. These are listed first.
_ABOUT_DAMAGE = re.compile(r"(?i)power|damage|melee(?:Type|Alter|Bonus)|armor|blast|tags|scripts|immune|builtIn|stats")


@dataclass(frozen=True)
class Suspect:
    """Edits of one kind. An attack or target that has none is the same in `without`."""

    without: Grid
    axis: Literal["attack", "target", "all"]
    edits: Sequence[Edits]  # by attack, by target, or one for all


def suspects(old: Project, new: Project, before: Grid, after: Grid) -> Iterator[Suspect]:
    """`before` and `after` have the same attacks and armors."""
    mixed = MixedScripts(old, new)
    grid = replace(after, scripts=mixed)
    joint_hit(replace(grid, targets=grid.targets[:1]))  # to learn which hooks a hit runs
    versions = _Versions(old, new, sorted(mixed.hooks))
    found = (
        *_of_attacks(versions, before, grid),
        _of_wielders(versions, before, grid),
        *_of_targets(versions, before, grid),
        *_of_scripts(versions, grid),
        *_of_constants(versions, grid),
        _of_lookups(versions, grid),
    )
    return (suspect for suspect in found if any(suspect.edits))


@dataclass(frozen=True)
class _Versions:
    old: Project
    new: Project
    hooks: list[str]

    def edit(self, kind: EditKind, was: TypedEntry, now: TypedEntry) -> Edits:
        """One edit, or none if the entry is as it was."""
        values = self.changes(was.entry, now.entry)
        return () if values is None else (Edit(kind, now.id, values),)

    def changes(self, was: Entry, now: Entry) -> tuple[ValueChange, ...] | None:
        """A patch can have side effects and change no value; a declaration elsewhere can drop a tag or a script."""
        old, new = self.old.scripts, self.new.scripts
        dropped = old.tags(was) != new.tags(now) or any(
            bool(old.own(hook, was)) != bool(new.own(hook, now)) for hook in self.hooks
        )
        if not dropped and len(was.layers) == len(now.layers) and all(map(alike, was.layers, now.layers)):
            return None
        values = changed_values(was, now) or tuple(_tag_changes("tags.", old.tags(was), new.tags(now)))
        return tuple(sorted(values, key=lambda value: not _ABOUT_DAMAGE.search(value.key)))


def _tag_changes(prefix: str, old: dict[str, int], new: dict[str, int]) -> Iterator[ValueChange]:
    for tag in sorted(old.keys() | new.keys()):
        if old.get(tag) != new.get(tag):
            yield ValueChange(prefix + tag, *(str(tags[tag]) if tag in tags else None for tags in (old, new)))


def _of_attacks(versions: _Versions, before: Grid, grid: Grid) -> Iterator[Suspect]:
    pairs = list(zip(before.attacks, grid.attacks, strict=True))
    edits = [versions.edit("weapon", was.weapon, now.weapon) for was, now in pairs]
    attacks = [
        (replace(now, weapon=was.weapon) if now.ammo_id else was) if edit else now
        for (was, now), edit in zip(pairs, edits, strict=True)
    ]
    yield Suspect(replace(grid, attacks=attacks), "attack", edits)
    edits = [versions.edit("ammo", was.ammo, now.ammo) if now.ammo_id else () for was, now in pairs]
    attacks = [replace(now, ammo=was.ammo) if edit else now for (was, now), edit in zip(pairs, edits, strict=True)]
    yield Suspect(replace(grid, attacks=attacks), "attack", edits)


def _of_wielders(versions: _Versions, before: Grid, grid: Grid) -> Suspect:
    weapons = dict.fromkeys(attack.weapon.id for attack in grid.attacks)
    edits = {
        name: _wielder_edits(versions, name, before.wielders.get(name), grid.wielders.get(name)) for name in weapons
    }
    versions_used = {name: before if edits[name] else grid for name in weapons}
    wielders = {name: used.wielders[name] for name, used in versions_used.items() if name in used.wielders}
    return Suspect(replace(grid, wielders=wielders), "attack", [edits[attack.weapon.id] for attack in grid.attacks])


def _wielder_edits(versions: _Versions, weapon: str, was: Combatant | None, now: Combatant | None) -> Edits:
    """None stands for the default soldier."""
    if not (was and now and was.name == now.name):
        names = [each and each.name for each in (was, now)]
        change = ValueChange(f"wielder of {weapon}", *(name or None for name in names))
        return (Edit("unit", names[1] or names[0] or "", (change,)),) if was or now else ()
    parts: list[tuple[EditKind, TypedEntry | None, TypedEntry | None]] = [
        ("unit", was.unit or was.soldier, now.unit or now.soldier),
        ("armor", was.armor, now.armor),
        ("held item", was.left_hand, now.left_hand),
    ]
    edits = [
        edit for kind, old, new in parts if old and new and old.id == new.id for edit in versions.edit(kind, old, new)
    ]
    # Edits elsewhere can give it another side or armor, or fill its other hand.
    kit = [(each.faction.name.lower(), each.armor.id, each.left_hand and each.left_hand.id) for each in (was, now)]
    changes = [
        ValueChange(key, old, new)
        for key, old, new in zip(("side", "armor", "other hand"), *kit, strict=True)
        if old != new
    ]
    return tuple(edits) or ((Edit("unit", now.name or "", tuple(changes)),) if changes else ())


def _of_targets(versions: _Versions, before: Grid, grid: Grid) -> Iterator[Suspect]:
    items, old_items = grid.model.items, before.model.items

    def armor(was: Combatant, now: Combatant) -> tuple[Edits, Combatant]:
        return versions.edit("armor", was.armor, now.armor), combatant_in(was.armor, now.unit, items)

    def unit(was: Combatant, now: Combatant) -> tuple[Edits, Combatant]:
        earlier = combatant_in(now.armor, was.unit, items)
        if was.unit and now.unit and was.unit.id == now.unit.id:
            return versions.edit("unit", was.unit, now.unit), earlier
        wearers = [target.unit.id if target.unit else None for target in (was, now)]
        edit = Edit("unit", wearers[1] or wearers[0] or "", (ValueChange(f"wearer of {now.armor.id}", *wearers),))
        return (edit,) if any(wearers) else (), earlier

    def held(_: Combatant, now: Combatant) -> tuple[Edits, Combatant]:
        earlier = combatant_in(now.armor, now.unit, old_items)
        hands = (earlier.left_hand, earlier.right_hand, now.left_hand, now.right_hand)
        names = dict.fromkeys(item.id for item in hands if item)
        return tuple(edit for name in names for edit in held_edit(old_items.get(name), items.get(name), name)), earlier

    def held_edit(was: Item | None, now: Item | None, name: str) -> Edits:
        return versions.edit("held item", was, now) if was and now else (Edit("held item", name, ()),)

    take_back: Callable[[Combatant, Combatant], tuple[Edits, Combatant]]
    for take_back in (armor, unit, held):
        tried = list(map(take_back, before.targets, grid.targets))
        targets = [earlier if edits else now for (edits, earlier), now in zip(tried, grid.targets, strict=True)]
        yield Suspect(replace(grid, targets=targets), "target", [edits for edits, _ in tried])


def _of_scripts(versions: _Versions, grid: Grid) -> Iterator[Suspect]:
    for side in ((hook, side) for hook in versions.hooks for side in ("before", "after")):
        old, new = (_chain(project, side) for project in (versions.old, versions.new))
        tries = list(_script_edits(old, new))
        if len(tries) > _MOST_TRIED:
            tries = [(tuple(edit for edits, _ in tries for edit in edits), old)]
        for edits, chain in tries:
            scripts = MixedScripts(versions.old, versions.new, {side: chain})
            yield Suspect(replace(grid, scripts=scripts), "all", [edits])


def _chain(project: Project, side: Side) -> Chain:
    hook, name = side
    return project.scripts.before(hook) if name == "before" else project.scripts.after(hook)


def _script_edits(old: Chain, new: Chain) -> Iterator[tuple[Edits, Chain]]:
    """Each script that was added, removed, moved or rewritten, with the new chain less that edit."""
    old_texts, texts = ([(script.name, script.code.text) for script in chain] for chain in (old, new))
    for verb, old_start, old_end, start, end in SequenceMatcher(None, old_texts, texts, autojunk=False).get_opcodes():
        pairs = zip_longest(old[old_start:old_end], new[start:end]) if verb != "equal" else ()
        for offset, (was, now) in enumerate(pairs):
            at = min(start + offset, end)
            yield (_script_edit(was, now),), (*new[:at], *filter(None, [was]), *new[at + bool(now) :])


def _script_edit(was: Script | None, now: Script | None) -> Edit:
    script = now or was
    assert script
    name = f"{script.hook} {script.name or f'at {script.code.source.name}:{script.code.line}'}"
    return Edit("script", name, (changed_lines("code", *(each.code.text if each else None for each in (was, now))),))


def _of_constants(versions: _Versions, grid: Grid) -> Iterator[Suspect]:
    old, new = versions.old, versions.new
    for name in (each.name for each in fields(Constants)):
        was, now = (getattr(project.model.constants, name) for project in (old, new))
        if was != now:
            key = re.sub("_(.)", lambda letter: letter[1].upper(), name)
            change = ValueChange(key, *(str(list(each) if type(each) is tuple else each) for each in (was, now)))
            model = replace(grid.model, constants=replace(grid.model.constants, **{name: was}))
            yield Suspect(replace(grid, model=model), "all", [(Edit("constant", "constants", (change,)),)])
    if changes := tuple(_tag_changes("", old.scripts.global_tags, new.scripts.global_tags)):
        scripts = MixedScripts(old, new)
        scripts.global_tags = old.scripts.global_tags
        yield Suspect(replace(grid, scripts=scripts), "all", [(Edit("constant", "extended.globals", changes),)])


def _of_lookups(versions: _Versions, grid: Grid) -> Suspect:
    """What scripts read of the rest of the mod: entries that they ask for by name, and settings."""
    old, new = versions.old, versions.new
    code = (script.code.text for script in new.scripts.compiled if script.hook in versions.hooks)
    names = sorted({name for text in code for name in re.findall(r'"([^"\n]+)"', text)})
    edits = []
    for section in new.ruleset.sections:
        for name in names:
            was, now = (project.ruleset.entries(section).get(name) for project in (old, new))
            values = versions.changes(was, now) if was and now else () if was or now else None
            if values is not None:
                edits.append(Edit("other", name, values))
    edited = {edit.id for edit in edits}
    kept: dict[str, Any] = {
        section: {name: rule for name, rule in getattr(new.model, section).items() if name not in edited}
        | {name: rule for name, rule in getattr(old.model, section).items() if name in edited}
        for section in ("items", "armors", "units", "soldiers")
    }
    settings = value_changes(old.ruleset.settings, new.ruleset.settings)
    rest = tuple(change for change in settings if not change.key.startswith(("constants", "extended")))
    model = replace(grid.model, ruleset=old.ruleset, **kept)
    if rest and not edits:
        edits.append(Edit("other", "settings", rest))
    return Suspect(replace(grid, model=model), "all", [tuple(edits)])

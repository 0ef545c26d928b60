"""Entries as the game ends up with them, and where each value came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from auditor.errors import AuditError
from auditor.lint.audit import Audit
from auditor.model.actions import Mode
from auditor.model.armors import Armor
from auditor.model.combatants import combatant_in
from auditor.model.difficulty import Difficulty, read_difficulty
from auditor.model.items import Item
from auditor.model.model import Model
from auditor.model.reading import TypedEntry, keyed_fields
from auditor.model.units import Unit
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.shapes import entry_shapes
from auditor.spelling import did_you_mean
from auditor.syntax.nodes import Node, pairs_of

MODELLED = ("items", "armors", "units")
EVERY_SECTION = "all"

_ITEM_KEYS = """
    battleType power meleePower clipSize weight costSell powerRangeReduction powerRangeThreshold maxRange
    shotgunPellets ignoreAmmoPower
"""
_SIDE_KEYS = {
    "front": "frontArmor",
    "left": "sideArmor",
    "right": "sideArmor",
    "rear": "rearArmor",
    "under": "underArmor",
}


@dataclass(frozen=True)
class ShownEntry:
    entry: Entry
    loaded: dict[str, object]  # for items, armors and units: typed values, with defaults and side effects
    origins: dict[str, Node]  # what set each of those that is no default, by its dotted path
    in_battle: dict[str, object] | None = None  # of a unit: its `stats` and `armor` as an enemy, at a difficulty


def show(
    audit: Audit, sections: Sequence[str] = (), ids: Sequence[str] = (), difficulty: int | None = None
) -> list[ShownEntry]:
    """The entries of some sections, masters included. By default: items, armors and units, or wherever `ids` are."""
    names = _section_names(sections or ([EVERY_SECTION] if ids else MODELLED))
    entries = [entry for name in names for entry in audit.ruleset.entries(name).values()]
    known = {entry.id for entry in entries}
    for wanted in ids:
        if wanted not in known:
            raise AuditError(no_such(audit.ruleset, "entry", wanted, names))
    shown = [_shown(audit, entry) for entry in entries if not ids or entry.id in ids]
    if difficulty is None:
        return shown
    level = read_difficulty(audit.ruleset, difficulty)
    return [replace(each, in_battle=_in_battle(audit.model, each.entry, level)) for each in shown]


def no_such(ruleset: Ruleset, noun: str, name: str, sections: Sequence[str]) -> str:
    """Why an id is not found, or what it may have been meant to be."""
    for section in sections:
        if deletion := ruleset.deleted.get((section, name)):
            return f"The {noun} `{name}` is deleted at {deletion.source.path}:{deletion.line}."
    known = [known for section in sections for known in ruleset.entries(section)]
    hint = did_you_mean(name, known) or did_you_mean(f"STR_{name}", known)
    return f"There is no {noun} `{name}`.{hint}"


def flattened(value: object, path: str = "") -> Iterator[tuple[str, object]]:
    """Each loaded value with its dotted path."""
    if isinstance(value, dict) or (isinstance(value, list) and path in ("ammo", "damageModifier")):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from flattened(inner, f"{path}.{key}" if path else str(key))
    else:
        yield path, value


def _section_names(wanted: Sequence[str]) -> list[str]:
    known = list(entry_shapes())
    for name in wanted:
        if name not in (*known, EVERY_SECTION):
            raise AuditError(f"There is no section `{name}` with entries.{did_you_mean(name, known)}")
    return known if EVERY_SECTION in wanted else list(dict.fromkeys(wanted))


def _shown(audit: Audit, entry: Entry) -> ShownEntry:
    rule: TypedEntry
    match entry.section:
        case "items":
            rule = item = audit.model.items[entry.id]
            loaded = _item(item)
        case "armors":
            rule = armor = audit.model.armors[entry.id]
            loaded = _armor(armor)
        case "units":
            rule = unit = audit.model.units[entry.id]
            loaded = _unit(unit)
        case _:
            return ShownEntry(entry, {}, {})
    if entry.section != "units":
        loaded["tags"] = audit.scripts.tags(entry)
    places = _plain_places(entry) | dict(rule.places)
    return ShownEntry(entry, loaded, {path: places[path] for path, _ in flattened(loaded) if path in places})


def _plain_places(entry: Entry) -> dict[str, Node]:
    places = dict(entry.merged.by_key)
    places |= {side: places[key] for side, key in _SIDE_KEYS.items() if key in places}
    if "leftArmorDiff" in places:
        places["left"] = places["leftArmorDiff"]
    return places | {f"tags.{tag.text}": value for layer in entry.layers for tag, value in pairs_of(layer.get("tags"))}


def _item(item: Item) -> dict[str, object]:
    modes = {mode: item.modes[mode] for mode in (Mode.AIMED, Mode.SNAP, Mode.AUTO, Mode.MELEE)}
    return {
        **{key: getattr(item, keyed_fields(Item)[key][0]) for key in _ITEM_KEYS.split()},
        "damage": item.damage.by_key(),
        "melee": item.melee.by_key(),
        "ammo": [list(slot) for slot in item.ammo],
        "modes": {
            name.value: {
                "accuracy": mode.accuracy,
                "time": mode.cost.time,
                "shots": mode.shots,
                "ammoSlot": mode.ammo_slot,
            }
            for name, mode in modes.items()
        },
    }


def _armor(armor: Armor) -> dict[str, object]:
    return {
        **dict(zip(_SIDE_KEYS, armor.sides, strict=True)),
        "size": armor.size,
        "painImmune": armor.pain_immune,
        "bleedImmune": armor.bleed_immune,
        "fearImmune": armor.fear_immune,
        "zombiImmune": armor.zombie_immune,
        "damageModifier": list(armor.damage_modifier),
        "stats": armor.stats.by_key(),
        "builtInWeapons": list(armor.built_in_weapons),
    }


def _unit(unit: Unit) -> dict[str, object]:
    return {"armor": unit.armor, "stats": unit.stats.by_key()}


def _in_battle(model: Model, entry: Entry, difficulty: Difficulty) -> dict[str, object] | None:
    """None for what is no unit, or has no armor."""
    unit = model.units[entry.id] if entry.section == "units" else None
    if unit is None or unit.armor not in model.armors:
        return None
    enemy = difficulty.applied_to(combatant_in(model.armors[unit.armor], unit, model.items))
    return {"stats": enemy.stats.by_key(), "armor": dict(zip(_SIDE_KEYS, enemy.sides, strict=True))}

"""Operations on the battle and on the campaign, which has only just begun."""

from datetime import date
from functools import partial

from auditor.model.combatants import Faction
from auditor.model.reading import or_default
from auditor.scripts.bindings.items import loaded_ammo
from auditor.scripts.bindings.operation import Operations, always, get_tag, getter, named, set_tag
from auditor.scripts.bindings.scene import TURN, UNITS, loaded_mod
from auditor.scripts.bindings.unit_inventory import inventory
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import clamp, equal, less, maximum, subtract
from auditor.symbolic.terms import Value, select
from auditor.syntax.nodes import items_of
from auditor.syntax.scalars import as_int

_STARTING_TIME = {"second": 0, "minute": 0, "hour": 12, "day": 1, "month": 1, "year": 1999}


def _random_chance(run: Run, _: GameObject, percent: Value) -> Value:
    return run.chance(percent)


def _random_range(run: Run, _: GameObject, low: Value, high: Value) -> Value:
    """0 if the limits cross."""
    return select(less(high, low), 0, run.draw(low, maximum(low, high)))


def _units(run: Run, battle: GameObject) -> list[Value]:
    return [run.get(battle, role) for role in UNITS]


def _units_of(run: Run, battle: GameObject, faction: Value) -> list[Value]:
    return [
        select(equal(faction, run.get(unit, "faction")), unit, None) for unit in _units(run, battle) if unit is not None
    ]


def _turn_side(run: Run, battle: GameObject) -> Value:
    attacker = run.get(battle, "attacker")
    return Faction.PLAYER.value if attacker is None else run.get(attacker, "faction")


def _items(run: Run, battle: GameObject) -> list[Value]:
    held = [item for unit in _units(run, battle) if unit is not None for item in inventory(run, unit)]
    return held + [run.each(partial(_first_ammo, run), item) for item in held]


def _first_ammo(run: Run, item: GameObject | None) -> Value:
    """Only one slot is ever loaded."""
    found = None
    for ammo in loaded_ammo(run, item) if item else ():
        found = run.lift(_either_item, found, ammo)
    return found


def _either_item(one: GameObject | None, other: GameObject | None) -> GameObject | None:
    return one or other


def _set_item_level(key: str, run: Run, battle: GameObject, level: Value) -> None:
    levels = items_of(loaded_mod(run).model.ruleset.settings.get("alienItemLevels"))
    run.set(battle, key, clamp(level, 0, len(levels)))


def _countries(run: Run, campaign: GameObject) -> list[Value]:
    count = len(loaded_mod(run).model.ruleset.entries("countries"))
    return [run.get(campaign, ("country", index)) for index in range(count)]


def _time(part: str, run: Run, _: GameObject | None = None) -> int:
    return or_default(as_int(loaded_mod(run).model.ruleset.settings.get("startingTime", part)), _STARTING_TIME[part])


def _seconds_past_midnight(run: Run, _: GameObject) -> int:
    return (_time("hour", run) * 60 + _time("minute", run)) * 60 + _time("second", run)


def _days_past_epoch(run: Run, _: GameObject) -> Value:
    try:
        return (date(_time("year", run), _time("month", run), _time("day", run)) - date(1970, 1, 1)).days
    except ValueError:
        return run.guess("Time.getDaysPastEpoch")


_TAGS: Operations = {"getTag": get_tag, "setTag": set_tag}
_RANDOM: Operations = {"randomChance": _random_chance, "randomRange": _random_range}

_BATTLE: Operations = {
    **_TAGS,
    **_RANDOM,
    "getTurn": always(TURN),
    "getTurnSide": _turn_side,
    "getAnimFrame": always(0),
    "difficultyLevel": getter("difficulty"),
    "getGeoscapeGame": getter("campaign"),
    "getUnits.list": _units,
    "getUnits.byFaction.list": _units_of,
    "getItems.list": _items,
    "getAlienItemLevel": getter("item_level"),
    "setAlienItemLevel": partial(_set_item_level, "item_level"),
    "getReinforcementsItemLevel": getter("reinforcements_item_level"),
    "setReinforcementsItemLevel": partial(_set_item_level, "reinforcements_item_level"),
    "flashMessage": always(None),
    "flashLongMessage": always(None),
}

_CAMPAIGN: Operations = {
    **_TAGS,
    "difficultyLevel": getter("difficulty"),
    "getDaysPassed": always(0),
    "getMonthsPassed": always(-1),  # until the first base is placed
    "isResearched": always(0),
    "getRandomState": getter("random"),
    "getTime": getter("time"),
    "getCountries.list": _countries,
}

_COUNTRY: Operations = {
    **_TAGS,
    "getRuleCountry": getter("rule"),
    **dict.fromkeys(("getPact", "getCurrentActivityAlien", "getCurrentActivityXcom"), always(0)),
}

_TIME: Operations = {
    **{f"get{part.title()}": partial(_time, part) for part in _STARTING_TIME},
    "getSecondsPastMidnight": _seconds_past_midnight,
    "getDaysPastEpoch": _days_past_epoch,
}

# The scene has no map: it has no size and no tiles, and both units stand at its origin.
NO_MAP: Operations = {
    "BattleGame.getTile": always(None),
    "BattleUnit.getPosition": always((0, 0, 0)),
    "BattleUnit.getTileShade": always(0),
    **{f"BattleGame.getSize.get{axis}": always(0) for axis in "XYZ"},
    **{f"BattleUnit.getPosition.get{axis}": always(0) for axis in "XYZ"},
}

OPERATIONS: Operations = {
    **NO_MAP,
    **named("BattleGame", _BATTLE),
    **named("GeoscapeGame", _CAMPAIGN),
    **named("Country", _COUNTRY),
    **named("Time", _TIME),
    **named("RandomState", _RANDOM),
    "RandomState.randomRangeSymmetric": lambda run, state, most: _random_range(run, state, subtract(0, most), most),
}

"""Operations on what a unit sees, and on when it was last seen or stunned."""

from collections.abc import Hashable
from functools import partial
from operator import attrgetter

from auditor.model.armors import Armor
from auditor.model.combatants import Faction
from auditor.scripts.bindings.entries import max_view_distance
from auditor.scripts.bindings.operation import Operations, getter, named, of_rule
from auditor.scripts.bindings.scene import NEVER, LoadedMod, loaded_mod
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import add, clamp, either, equal, less, maximum, minimum
from auditor.symbolic.terms import Value, select

_NIGHT_VIEW = 9  # tiles that a human sees in the dark


def _view_distance(run: Run, unit: GameObject, base: Value, camouflage: Value, anti_camouflage: Value) -> Value:
    """Positive camouflage is a distance; negative camouflage shortens the view."""
    reduced = maximum(1, select(less(0, camouflage), camouflage, add(base, camouflage)))
    return minimum(base, add(reduced, anti_camouflage))


def _view_of(light: str, run: Run, unit: GameObject, other: GameObject | None) -> Value:
    armor = run.get(unit, "rule")
    base = run.lift(_own_view, loaded_mod(run), armor, run.get(unit, "faction"), light)
    if other is None:
        return base
    camouflage = run.lift(getattr, run.get(other, "rule"), f"camouflage_at_{light}")
    return _view_distance(run, unit, base, camouflage, run.lift(getattr, armor, f"anti_camouflage_at_{light}"))


def _own_view(rules: LoadedMod, armor: Armor, faction: int, light: str) -> int:
    if light == "day":
        return armor.visibility_at_day or max_view_distance(rules)
    return armor.visibility_at_dark or (max_view_distance(rules) if faction == Faction.HOSTILE else _NIGHT_VIEW)


def _is_visible(run: Run, unit: GameObject) -> Value:
    always_visible = run.lift(_always_visible, run.get(unit, "rule"))
    return either(run.get(unit, "visible"), either(always_visible, equal(run.get(unit, "faction"), 0)))


def _always_visible(armor: Armor) -> int:
    return int(armor.always_visible)


def _set_turns(key: Hashable, run: Run, unit: GameObject, turns: Value) -> None:
    run.set(unit, key, clamp(turns, 0, NEVER))


def _turns(name: str, key: Hashable) -> Operations:
    return {f"get{name}": getter(key), f"set{name}": partial(_set_turns, key)}


OPERATIONS = named(
    "BattleUnit",
    {
        "getMaxViewDistance": _view_distance,
        "getMaxViewDistanceAtDark": partial(_view_of, "dark"),
        "getMaxViewDistanceAtDay": partial(_view_of, "day"),
        "getHeatVision": of_rule(attrgetter("heat_vision")),
        "getPsiVision": of_rule(attrgetter("psi_vision")),
        "getVisibilityThroughFire": of_rule(attrgetter("visibility_through_fire")),
        "isVisible": _is_visible,
        "makeVisible": lambda run, unit: run.set(unit, "visible", 1),
        # The forms for one faction take a type that no script can name.
        **_turns("TurnsSinceSpotted", "turns_since_spotted"),
        **_turns("TurnsLeftSpottedForSnipers", "turns_left_spotted"),
        **_turns("TurnsSinceStunned", "turns_since_stunned"),
    },
)

"""Operations on the unit that another turns into."""

from auditor.model.armors import Armor
from auditor.model.combatants import Faction
from auditor.model.units import Unit
from auditor.scripts.bindings.operation import exists, getter, is_below, named, set_if
from auditor.scripts.bindings.scene import LoadedMod, loaded_mod
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import both, equal, negate
from auditor.symbolic.terms import Value


def _spawn_unit(run: Run, unit: GameObject) -> Value:
    return run.lift(_unit_named, loaded_mod(run), run.get(unit, "spawn_unit"))


def _unit_named(rules: LoadedMod, name: str) -> Unit | None:
    return rules.model.units.get(name)


def _set_spawn_unit(run: Run, unit: GameObject, spawn: Value) -> None:
    run.set(unit, "spawn_unit", run.lift(_spawn_that_fits, loaded_mod(run), run.get(unit, "rule"), spawn))
    run.set(unit, "respawn", run.lift(exists, _spawn_unit(run, unit)))
    run.set(unit, "spawn_faction", Faction.HOSTILE.value)


def _spawn_that_fits(rules: LoadedMod, armor: Armor, spawn: Unit | None) -> str:
    body = rules.model.armors.get(spawn.armor) if spawn else None
    return spawn.id if spawn and body and body.size <= armor.size else ""


def _set_respawn(run: Run, unit: GameObject, respawn: Value) -> None:
    set_if(run.lift(exists, _spawn_unit(run, unit)), run, unit, "respawn", negate(equal(respawn, 0)))


def _set_spawn_faction(run: Run, unit: GameObject, faction: Value) -> None:
    allowed = both(run.lift(exists, _spawn_unit(run, unit)), is_below(faction, len(Faction)))
    set_if(allowed, run, unit, "spawn_faction", faction)


OPERATIONS = named(
    "BattleUnit",
    {
        "getSpawnUnit": _spawn_unit,
        "setSpawnUnit": _set_spawn_unit,
        "getSpawnUnitFaction": getter("spawn_faction"),
        "setSpawnUnitFaction": _set_spawn_faction,
        "getSpawnUnitInstantRespawn": getter("respawn"),
        "setSpawnUnitInstantRespawn": _set_respawn,
    },
)

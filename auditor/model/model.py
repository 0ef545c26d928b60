"""The typed view of a ruleset: all that damage and scripts need."""

from dataclasses import dataclass, field
from functools import cached_property

from auditor.model.armors import Armor, read_armor
from auditor.model.attacks import Attack, attacks_of
from auditor.model.combatants import Combatant, combatant_in
from auditor.model.items import Item, ItemReader
from auditor.model.reading import or_default
from auditor.model.units import Soldier, Unit, read_soldier, read_unit
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Map, items_of
from auditor.syntax.scalars import as_int


@dataclass(frozen=True)
class Constants:
    """The spread of each kind of roll."""

    damage_range: int = 100
    explosive_damage_range: int = 50
    fire_damage_range: tuple[int, int] = (5, 10)


@dataclass(frozen=True, eq=False)
class Model:
    ruleset: Ruleset = field(repr=False)
    constants: Constants
    items: dict[str, Item] = field(repr=False)
    armors: dict[str, Armor] = field(repr=False)
    units: dict[str, Unit] = field(repr=False)
    soldiers: dict[str, Soldier] = field(repr=False)

    @cached_property
    def attacks(self) -> list[Attack]:
        """Every attack that the game offers, with or without power."""
        return [attack for item in self.items.values() for attack in attacks_of(item, self.items)]

    @cached_property
    def targets(self) -> dict[str, Combatant]:
        """By armor: the first unit that has it, else the default soldier."""
        wearers = {unit.armor: unit for unit in reversed(self.units.values())}
        return {name: combatant_in(armor, wearers.get(name), self.items) for name, armor in self.armors.items()}


def build_model(ruleset: Ruleset) -> Model:
    reader = ItemReader()
    return Model(
        ruleset,
        _constants(ruleset.settings),
        items={name: reader.read(entry) for name, entry in ruleset.entries("items").items()},
        armors={name: read_armor(entry) for name, entry in ruleset.entries("armors").items()},
        units={name: read_unit(entry) for name, entry in ruleset.entries("units").items()},
        soldiers={name: read_soldier(entry) for name, entry in ruleset.entries("soldiers").items()},
    )


def _constants(settings: Map) -> Constants:
    default = Constants()
    low, high, *_ = *items_of(settings.get("constants", "fireDamageRange")), None, None
    return Constants(
        or_default(as_int(settings.get("constants", "damageRange")), default.damage_range),
        or_default(as_int(settings.get("constants", "explosiveDamageRange")), default.explosive_damage_range),
        (or_default(as_int(low), default.fire_damage_range[0]), or_default(as_int(high), default.fire_damage_range[1])),
    )

"""The axes of a matrix, and the form of its results."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from auditor.damage.pairing import Pairing
from auditor.model.armors import Facing
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant, plain_attacker
from auditor.model.model import Model
from auditor.model.stats import DEFAULT_SOLDIER, Stats
from auditor.scripts.load.library import Scripts
from auditor.settings import Settings
from auditor.symbolic.terms import Array
from auditor.words import counted

_NAMED = 3

FIGURES = (
    *("health", "stun", "armor", "time", "energy", "mana", "morale", "wounds", "extra_morale"),
    *("p_penetrate", "p_kill", "p_down"),
)


@dataclass(frozen=True)
class Grid:
    """Which cells are wanted. Use `dataclasses.replace` for a slice."""

    model: Model
    scripts: Scripts
    attacker: Stats  # of whoever makes the attacks that have no wielder
    attacks: Sequence[Attack]
    targets: Sequence[Combatant]
    ranges: Sequence[int]
    facings: Sequence[Facing]
    asked_for: bool = True  # whether somebody asked for these very cells; if not, heavy scripts are given up sooner
    wielders: Mapping[str, Combatant] = field(default_factory=dict)  # by the id of the weapon
    difficulty: int | None = None  # what scripts see; wielders and targets are already adjusted to it

    @property
    def shape(self) -> tuple[int, int, int, int]:
        return len(self.attacks), len(self.targets), len(self.ranges), len(self.facings)

    def attacker_of(self, attack: Attack) -> Combatant:
        return self.wielders.get(attack.weapon.id) or plain_attacker(self.attacker)


def full_grid(model: Model, scripts: Scripts, settings: Settings) -> Grid:
    attacker = DEFAULT_SOLDIER.updated(settings.attacker)
    facings = [Facing[name.upper()] for name in settings.facings]
    return Grid(model, scripts, attacker, model.attacks, list(model.targets.values()), settings.ranges, facings)


def grid_of(pairing: Pairing) -> Grid:
    """The grid whose only cell is a pairing."""
    attack, attacker = pairing.attack, pairing.attacker
    cell = [attack], [pairing.target], [pairing.tiles], [pairing.facing]
    wielders = {attack.weapon.id: attacker}
    return Grid(pairing.model, pairing.scripts, attacker.stats, *cell, wielders=wielders, difficulty=pairing.difficulty)


def some_attacks(grid: Grid, rows: Iterable[int]) -> str:
    """The first few by name, and how many more there are."""
    names = [str(grid.attacks[row]) for row in sorted(rows)]
    more = f" and {counted(len(names) - _NAMED, 'other attack')}" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


@dataclass(frozen=True)
class Block:
    """The cells of some attacks in a row. Each figure is the mean for one hit that lands."""

    rows: slice  # of the grid's attacks
    power: Array  # before the roll, by attack and range
    figures: dict[str, Array]  # by attack, target, range and facing
    sampled: Array  # by attack and target: whether some figure comes from a seeded sample
    unsupported: dict[str, Array]  # by attack and target: whether the operation could have changed a figure

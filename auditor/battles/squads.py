"""The units that a deployment places. Mirrors `BattlescapeGenerator::deployAliens` and `deployCivilians`."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from auditor.model.monthly import drawn
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import integer, name_at
from auditor.syntax.nodes import Map, Node, Scalar, items_of, maps_of, scalars_of

DIFFICULTIES = ("Beginner", "Experienced", "Veteran", "Genius", "Superhuman")

QUANTITIES = ("lowQty", "medQty", "highQty", "dQty", "extraQty")

_DEFAULT_CIVILIANS = ("MALE_CIVILIAN", "FEMALE_CIVILIAN")


@dataclass(frozen=True, eq=False)
class Squad:
    """One entry under `data`, of a deployment or of a wave of its `reinforcements`."""

    node: Map
    wave: Map | None  # of `reinforcements`; None for a squad that is there from the start
    rank: int
    custom_unit: Scalar | None
    low: int
    high: int

    @property
    def start(self) -> Node:
        """Where to point for the whole squad."""
        return self.node.pairs[0][0] if self.node.pairs else self.node

    def fewest(self, difficulty: int) -> int:
        """How many units it has before the random `dQty` and `extraQty` are added."""
        low, medium, high = self.low, integer(self.node, "medQty"), self.high
        if medium > 0:
            return (low, _between(low, medium), medium, _between(medium, high), high)[difficulty]
        return (low, low, _between(low, high), _between(low, high), high)[difficulty]

    def most(self, difficulty: int) -> int:
        if self.wave and not _comes(self.wave, difficulty):
            return 0
        return self.fewest(difficulty) + max(integer(self.node, "dQty"), 0) + max(integer(self.node, "extraQty"), 0)

    @property
    def places_somebody(self) -> bool:
        if self.high > 0 and not self.wave:
            return True
        return any(self.most(difficulty) > 0 for difficulty in reversed(range(len(DIFFICULTIES))))

    @property
    def is_civilian(self) -> bool:
        """Reinforcements have no use for `percentageOutsideUfo`, so there it says which side they are on."""
        return self.wave is not None and integer(self.node, "percentageOutsideUfo") != 0

    @cached_property
    def item_sets(self) -> list[list[Scalar]]:
        """One for each item level; the last serves for all higher levels. A `livingWeapon` gets none of them."""
        return [scalars_of(items) for items in items_of(self.node.get("itemSets"))]

    @cached_property
    def extra_items(self) -> list[list[Scalar]]:
        """A unit gets one item from each of these lists."""
        return [scalars_of(items) for items in items_of(self.node.get("extraRandomItems"))]

    @cached_property
    def item_names(self) -> frozenset[str]:
        """All that any of its units can be given."""
        return frozenset(name.text for names in (*self.item_sets, *self.extra_items) for name in names)

    def units(self, races: Iterable[Entry]) -> list[Scalar]:
        """The names of the units that it can place for these races."""
        if self.custom_unit:
            return [self.custom_unit]
        return [name for race in races for name in members(race, self.rank)]


def _between(low: int, high: int) -> int:
    return low + int((high - low) / 2)


def _comes(wave: Map, difficulty: int) -> bool:
    is_due = integer(wave, "minDifficulty") <= difficulty <= integer(wave, "maxDifficulty", 4)
    return is_due and integer(wave, "executionOdds", 100) > 0 and integer(wave, "maxRuns", -1) != 0


def read_squads(deployment: Entry) -> list[Squad]:
    """Those of `data`, then the reinforcements."""
    waves = maps_of(deployment.get("reinforcements"))
    return [
        Squad(
            node,
            wave,
            integer(node, "alienRank"),
            name_at(node, "customUnitType"),
            integer(node, "lowQty"),
            integer(node, "highQty"),
        )
        for wave in (None, *waves)
        for node in maps_of((wave or deployment).get("data"))
    ]


def members(race: Entry, rank: int) -> list[Scalar]:
    """The units that a race has for a rank. The game crashes where it needs one and there is none."""
    choices = items_of(race.get("membersRandom"))
    ranks = choices or items_of(race.get("members"))
    if not 0 <= rank < len(ranks):
        return []
    member = ranks[rank]
    return scalars_of(member) if choices else [member] if isinstance(member, Scalar) else []


def own_civilians(deployment: Entry) -> list[Scalar]:
    """Those of `civiliansByType`, which come on any terrain."""
    return drawn(deployment.get("civiliansByType"))


def terrain_civilians(terrain: Entry) -> list[str]:
    """The units from which a deployment's `civilians` are picked. `!add` and `!remove` edit the two defaults."""
    names = list(_DEFAULT_CIVILIANS)
    for layer in terrain.layers:
        if written := layer.get("civilianTypes"):
            listed, tag = [name.text for name in scalars_of(written)], getattr(written, "tag", "")
            if tag == "!remove":
                names = [name for name in names if name not in listed]
            else:
                names = names + listed if tag == "!add" else listed
    return names

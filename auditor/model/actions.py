"""What can be done with an item: fire modes, and what each action costs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import NamedTuple

from auditor.model.reading import Places, float32, in_read_order, is_null
from auditor.model.stats import Stats
from auditor.syntax.nodes import Map, Node, Scalar
from auditor.syntax.scalars import as_bool, as_int

AMMO_SLOTS = 4
SELF_AMMO = -1  # the slot of an action that uses the weapon itself

Setting = tuple[str, str]  # the suffix of an action's keys, and one of its values: ("Snap", "time")
ActionChanges = tuple[tuple[Setting, int | None], ...]  # where an item differs from the defaults


class Action(IntEnum):
    """The engine's numbers, which scripts see as `battle_action`."""

    PRIME = 4
    UNPRIME = 5
    THROW = 6
    AUTO = 7
    SNAP = 8
    AIMED = 9
    MELEE = 10
    USE = 11
    LAUNCH = 12
    MIND_CONTROL = 13
    PANIC = 14


class Mode(StrEnum):
    SNAP = "snap"
    AIMED = "aimed"
    AUTO = "auto"
    MELEE = "melee"
    THROW = "throw"

    @property
    def action(self) -> Action:
        return Action[self.name]

    @property
    def ranged(self) -> bool:
        """Whether the distance to the target counts."""
        return self not in (Mode.MELEE, Mode.THROW)


class Cost(NamedTuple):
    """An amount of time units: as it stands if `flat`, else a percentage of the user's. Energy and so on go alike."""

    time: int
    flat: bool

    def time_units(self, user: Stats) -> int:
        return self.out_of(user.tu)

    def out_of(self, stat: int) -> int:
        if self.flat or not self.time:
            return self.time
        return max(1, math.floor(float32(float32(stat * self.time) / 100)))


@dataclass(frozen=True)
class FireMode:
    """A way to attack. The game offers it if `cost.time` is above 0."""

    accuracy: int
    cost: Cost
    shots: int = 1
    ammo_slot: int = 0
    range: int = 0  # tiles, past which accuracy drops
    zombie_chance: int | None = None  # overrides the ammo's


_SHOTS = {Mode.AIMED: "Aimed", Mode.SNAP: "Snap", Mode.AUTO: "Auto", Mode.MELEE: "Melee"}
_SUFFIXES = {
    **{mode.action: suffix for mode, suffix in _SHOTS.items()},
    Action.THROW: "Throw",
    Action.USE: "Use",
    Action.PRIME: "Prime",
    Action.UNPRIME: "Unprime",
    Action.MIND_CONTROL: "MindControl",
    Action.PANIC: "Panic",
}
COST_PARTS = ("time", "energy", "morale", "health", "stun", "mana")
_CONF_KEYS = (
    *("shots", "spendPerShot", "followProjectiles", "name", "shortName", "ammoSlot"),
    *("ammoZombieUnitChanceOverride", "ammoSpawnUnitChanceOverride", "ammoSpawnItemChanceOverride", "arcing"),
)
_RANGE_KEYS = {"aimRange": "Aimed", "snapRange": "Snap", "autoRange": "Auto"}
_KEYS = frozenset(
    [prefix + suffix for prefix in ("tu", "cost", "flat", "conf", "accuracy") for suffix in _SUFFIXES.values()]
).union(_RANGE_KEYS, ("flatRate", "autoShots"))

_DEFAULTS: dict[Setting, int | None] = {
    **{(suffix, "time"): 0 for suffix in _SHOTS.values()},
    **{(suffix, "time"): 25 for suffix in ("Use", "Throw", "Unprime")},
    **{(suffix, "flat"): False for suffix in ("Use", "Throw", "Prime", "Unprime")},
    ("Prime", "time"): 50,
    ("Auto", "shots"): 3,
    ("Throw", "accuracy"): 100,
    ("Aimed", "range"): 200,
    ("Snap", "range"): 15,
    ("Auto", "range"): 7,
    **{(suffix, "shots"): 1 for suffix in ("Aimed", "Snap", "Melee", "Throw")},
    ("Throw", "ammoSlot"): SELF_AMMO,
}
# Where an action looks, in turn, for a value that it does not have.
_TIME_FROM = {"Snap": ("Aimed",), "Auto": ("Aimed",), "MindControl": ("Use",), "Panic": ("Use",)}
_FLAT_FROM = {**_TIME_FROM, "Snap": ("Aimed", "Use"), "Auto": ("Aimed", "Use"), "Aimed": ("Use",), "Melee": ("Use",)}


class ActionsDraft:
    """The actions of an item while its definitions are replayed."""

    def __init__(self) -> None:
        self._values: dict[Setting, int | None] = {}
        self._places: dict[Setting, Node] = {}

    def put(self, suffix: str, name: str, value: int | None, node: Node) -> None:
        self._values[suffix, name], self._places[suffix, name] = value, node

    def load(self, layer: Map) -> None:
        if _KEYS.isdisjoint(layer.by_key):
            return
        get = layer.by_key.get
        self._read_nullable("Use", "flat", get("flatRate"), as_bool)
        for suffix in _SUFFIXES.values():
            if node := get("accuracy" + suffix):
                self._read(suffix, "accuracy", node)
            if node := get("tu" + suffix):
                self._read_nullable(suffix, "time", node, as_int)
            if node := get("cost" + suffix):
                self._read_nullable(suffix, "time", _time_part(node), as_int)
            if (node := get("flat" + suffix)) and suffix not in ("MindControl", "Panic"):
                self._read_nullable(suffix, "flat", node if isinstance(node, Scalar) else _time_part(node), as_bool)
        for suffix in _SHOTS.values():
            if node := get("conf" + suffix):
                self._load_conf(suffix, node)
        for key, suffix in _RANGE_KEYS.items():
            self._read(suffix, "range", get(key))
        self._read("Auto", "shots", get("autoShots"))

    def finish(self, places: Places) -> ActionChanges:
        places.update({f"modes.{suffix.lower()}.{name}": node for (suffix, name), node in self._places.items()})
        return tuple(self._values.items())

    def _load_conf(self, suffix: str, block: Node) -> None:
        conf = in_read_order(block, _CONF_KEYS)
        self._read(suffix, "shots", conf.get("shots"))
        if as_int(conf.get("ammoSlot")) in range(SELF_AMMO, AMMO_SLOTS):
            self._read(suffix, "ammoSlot", conf["ammoSlot"])
        self._read_nullable(suffix, "zombieChance", conf.get("ammoZombieUnitChanceOverride"), as_int)

    def _read(self, suffix: str, name: str, node: Node | None) -> None:
        if node and (value := as_int(node)) is not None:
            self.put(suffix, name, value, node)

    def _read_nullable(self, suffix: str, name: str, node: Node | None, read: Callable[[Node], int | None]) -> None:
        if node and ((value := read(node)) is not None or is_null(node)):
            self.put(suffix, name, value, node)


def _time_part(block: Node) -> Node | None:
    return in_read_order(block, COST_PARTS).get("time")


def actions_with(changes: ActionChanges) -> tuple[dict[Mode, FireMode], dict[Action, Cost]]:
    values = _DEFAULTS | dict(changes)

    def first(name: str, suffixes: Iterable[str]) -> int:
        for suffix in suffixes:
            if (value := values.get((suffix, name))) is not None:
                return value
        return 0

    costs = {
        action: Cost(
            first("time", (suffix, *_TIME_FROM.get(suffix, ()))),
            bool(first("flat", (suffix, *_FLAT_FROM.get(suffix, ())))),
        )
        for action, suffix in _SUFFIXES.items()
    }
    costs[Action.LAUNCH] = costs[Action.AIMED]
    modes = {}
    for mode in Mode:
        suffix = _SUFFIXES[mode.action]
        accuracy, shots, slot, reach = (
            values.get((suffix, n)) or 0 for n in ("accuracy", "shots", "ammoSlot", "range")
        )
        chance = values.get((suffix, "zombieChance"))
        modes[mode] = FireMode(accuracy, costs[mode.action], shots, slot, reach, None if chance == -1 else chance)
    return modes, costs

"""The campaign as facts that can come true, and the ways in which some facts lead to others."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import Protocol

from auditor.syntax.nodes import Node

# A kind, a name, and for a few kinds more names. Where the kind is a section, the fact is about that entry: a topic
# is known, an item is in the stores, an event happens. `items:enemy` and the like say who has an entry in battle.
Fact = tuple[str, ...]
Facts = dict[Fact, Node]  # each with the text that names it

PLAYER, ENEMY, CIVILIAN = SIDES = ("player", "enemy", "civilian")
NOBODY = "nobody"  # in a battle, but on no side that we know of: on the ground, or spawned by a script
FACTIONS = (*SIDES, NOBODY)

# Further kinds of fact about entries.
REPEATED = "research:repeated"  # a `repeatable` topic is finished, which does not make it known
HAZARD = "items:hazard"  # the ground or the air does the item's damage
UNDERGONE = "soldierTransformation:undergone"  # some soldier has it in his past
SCENERY = "crafts:scenery"  # a craft's map is placed, without the player having the craft
FOUGHT = "alienDeployments:fought"  # troops land there; the plain kind says that it stands on the globe
SQUADS = "alienDeployments:squads"  # its `data` is used in the battle of another deployment

_FURTHER_KINDS = {
    "research": (REPEATED,),
    "items": (*(f"items:{side}" for side in FACTIONS), HAZARD),
    "armors": tuple(f"armors:{side}" for side in FACTIONS),
    "units": tuple(f"units:{side}" for side in FACTIONS),
    "crafts": (SCENERY,),
    "alienDeployments": (FOUGHT, SQUADS),
}

# The sections whose entries the graph has a verdict on, each with the side that they belong to, if that is fixed.
SECTIONS: dict[str, str | None] = {
    **dict.fromkeys(("items", "armors", "units")),
    **dict.fromkeys(("research", "manufacture", "manufactureShortcut", "facilities", "crafts", "craftWeapons"), PLAYER),
    **dict.fromkeys(("soldiers", "soldierTransformation", "soldierBonuses", "commendations", "skills"), PLAYER),
    "ufopaedia": PLAYER,
    **dict.fromkeys(("alienMissions", "ufos", "ufoTrajectories", "alienDeployments", "alienRaces"), ENEMY),
    **dict.fromkeys(("missionScripts", "adhocScripts", "arcScripts", "eventScripts", "events", "weaponSets")),
    **dict.fromkeys(("terrains", "mapScripts", "startingConditions", "enviroEffects")),
}

# The kinds that are no entries.
UNLOCKED = "unlocked"  # a known topic has this one in its `unlocks`
FREE_TOPICS = "free topics"  # this topic's `getOneFree` is drawn from; further names say what comes with the draw
GIFTS = "gifts"  # this topic's items, events and counters are handed out
FUNCTION = "base function"
PRISON = "prison"  # a facility holds captives of this `prisonType`
COUNTER = "counter"  # `missionMarkerName` can find this above 0
RUNS = "runs"  # so can `missionVarName`
TAG = "tag"  # an event calls the `adhocScripts` with this tag
FLIGHT = "flight"  # this mission is flown by this race
SHOT_DOWN = "shot down"  # a UFO of this race can be
HELD = "held"  # an alien base of this deployment is held by this race
ADMITTED = "admitted"  # the player has what this starting condition asks for
FIGHT = "fight"  # the squads of this deployment are drawn from this race
ARMED = "armed"  # the squads of this deployment with these numbers have a unit that takes their `itemSets`
ONE_OF = "one of"  # stands for any of the facts of this kind with these names
NEVER = "never"  # nothing gives it; its name says why, as a clause
ANY_BATTLE: Fact = ("battle", "any")
ANY_SOLDIER: Fact = ("soldier", "any")
VICTORY: Fact = ("victory", "the campaign")

LONGEST_WAIT = 12  # months


class Timing(Enum):
    AT_ONCE = 1  # in the same moment as the last of its needs
    MONTH_START = 2  # when the scripts run, before the player can do anything in that month
    IN_PLAY = 3  # during a month


class Owner(Protocol):
    """An entry, or a setting such as `startingBase`."""

    @property
    def section(self) -> str: ...

    @property
    def id(self) -> str: ...


@dataclass(frozen=True)
class Setting:
    section: str
    id: str


@dataclass(eq=False, slots=True)
class Way:
    """Once all that it needs is true, all that it gives can come true."""

    how: str  # completes "It is ...", with {} for the owner's id
    owner: Owner
    needs: Facts
    gives: Facts
    timing: Timing = Timing.IN_PLAY
    first_month: int = 0
    last_month: int | None = None
    cost: int = 0  # in scientist days
    wait: int = 0  # months that it takes with ordinary luck; only stages heed this
    unless: Facts | None = None  # topics that must not be known
    assumed: bool = False  # it stands for something that cannot be judged


def usual_wait(chance: float) -> int:
    """With one try a month: how many months pass before it is more likely than not to have come up."""
    if not 0 < chance < 0.5:
        return 0
    return min(math.ceil(math.log(0.5) / math.log1p(-chance)) - 1, LONGEST_WAIT)


def on(side: str, section: str) -> str:
    """The kind of fact that says that a side has an item, an armor or a unit in battle."""
    return f"{section}:{side}"


def section_of(fact: Fact) -> str:
    return fact[0].partition(":")[0]


def facts_about(section: str, name: str) -> list[Fact]:
    """An entry is reached if any of these is."""
    return [(kind, name) for kind in (section, *_FURTHER_KINDS.get(section, ()))]


def one_of(choices: Facts) -> Facts:
    """A need that any of the choices meets; they are all of one kind."""
    if len(choices) < 2:
        return choices
    (kind, _), node = next(iter(choices.items()))
    return {(ONE_OF, kind, *(name for _, name in choices)): node}

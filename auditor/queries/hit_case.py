"""The question that `hit` or `duel` answers, and files of such questions."""

import json
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, overload

from auditor.config.config_file import MAX_RANGE
from auditor.damage.shield import LAYERS, Shield
from auditor.errors import AuditError
from auditor.limits import POWER
from auditor.model.actions import Mode
from auditor.model.difficulty import check_difficulty
from auditor.model.stats import STAT_KEYS, STAT_LIMIT
from auditor.settings import FACINGS, TRAININGS
from auditor.spelling import did_you_mean
from auditor.syntax.encoding import decode

FORMULAS = ("engine", "published")
EMPTY_HAND = "none"
_IDS = ("weapon", "armor", "ammo", "unit", "left_hand", "right_hand", "attacker_unit", "attacker_armor", "soldier_type")
_RECORDED = ("expect", "exact")  # a file of recorded results can be read as it is


@dataclass(frozen=True)
class HitCase:
    """One attack on one target. What is left out is as in the matrix."""

    weapon: str
    armor: str | None = None  # by default that of `unit`
    ammo: str | None = None  # by default the first that fits
    mode: str | None = None  # by default the first that the game offers
    unit: str | None = None  # the wearer; by default the first unit that has the armor, else a soldier
    range: int = 1
    facing: str = "front"
    attacker: Mapping[str, int] = field(default_factory=dict)  # stats that replace the default ones
    target: Mapping[str, int] = field(default_factory=dict)  # the same; the armor's bonus is not added to these
    left_hand: str | None = None  # an item, or "none" to take a built-in one away
    right_hand: str | None = None
    bare: bool = False  # the target has no built-in items, and is no particular unit unless `unit` names one
    left_shield: Shield | None = None
    right_shield: Shield | None = None
    armor_shield: Shield | None = None
    physical_shield: Shield | None = None
    formula: str = "engine"
    sequence: bool = False  # whether to simulate hits to down
    difficulty: int | None = None  # 0 to 4; by default hostile units are as the rulesets write them
    attacker_unit: str | None = None
    attacker_armor: str | None = None  # by default that of the attacking unit or soldier
    soldier: str | None = None  # "recruit" or "veteran": the attacker is one of the mod's soldiers
    target_soldier: str | None = None  # the same for the target
    soldier_type: str | None = None  # of either; by default the first that may wear the armor

    def __post_init__(self) -> None:
        for key in _IDS:
            if not isinstance(getattr(self, key), str if key == "weapon" else str | None):
                raise AuditError(f"`{key}` must be an id.")
        if self.armor is None and self.unit is None and self.target_soldier is None:
            raise AuditError("Give the target's `armor`, or a `unit`.")
        if self.mode is not None:
            _one_of("mode", self.mode, list(Mode))
        for soldier, unit in (("soldier", "attacker_unit"), ("target_soldier", "unit")):
            if getattr(self, soldier) is not None:
                _one_of(soldier, getattr(self, soldier), TRAININGS)
                if getattr(self, unit) is not None:
                    raise AuditError(f"Give either `{soldier}` or `{unit}`, not both.")
        if self.soldier_type is not None and self.soldier is None and self.target_soldier is None:
            raise AuditError("`soldier_type` needs `soldier` or `target_soldier`, which says recruit or veteran.")
        if self.difficulty is not None:
            check_difficulty(self.difficulty)
        _one_of("facing", self.facing, FACINGS)
        _one_of("formula", self.formula, FORMULAS)
        _whole("`range`", self.range, 0, MAX_RANGE)
        _stats("attacker", self.attacker)
        _stats("target", self.target)
        for each in fields(self):
            if each.type is bool and not isinstance(getattr(self, each.name), bool):
                raise AuditError(f"`{each.name}` must be true or false.")
        for layer, shield in self.shields.items():
            if not isinstance(shield, Shield):
                raise AuditError(f"`{layer}` must have a `strength`, and may have a `coefficient`.")
            for key, value in shield._asdict().items():
                _whole(f"The {key} of `{layer}`", value, 0, POWER)

    @property
    def shields(self) -> dict[str, Shield]:
        return {layer: shield for layer in LAYERS if (shield := getattr(self, layer)) is not None}


@dataclass(frozen=True)
class DuelCase(HitCase):
    """An attack that is made turn after turn."""

    kneeling: bool = False
    other_hand_full: bool = False


Case = TypeVar("Case", bound=HitCase)
Answer = TypeVar("Answer")


def answers(answer: Callable[[Case], Answer], cases: Mapping[str, Case]) -> Iterator[Answer]:
    """An error starts with the case's place."""
    for place, case in cases.items():
        try:
            yield answer(case)
        except AuditError as error:
            raise AuditError(f"{place}: {error}") from None


@overload
def read_cases(data: bytes, name: str) -> dict[str, HitCase]: ...
@overload
def read_cases(data: bytes, name: str, kind: type[Case]) -> dict[str, Case]: ...
def read_cases(data: bytes, name: str, kind: type[HitCase] = HitCase) -> Mapping[str, HitCase]:
    """A file with one JSON object on each line. Each case comes under its place, as `name:line`."""
    cases = {}
    for number, line in enumerate(decode(data).split("\n"), 1):
        if line.strip():
            try:
                cases[f"{name}:{number}"] = _case(_parsed(line), kind)
            except AuditError as error:
                raise AuditError(f"{name}:{number}: {error}") from None
    return cases


def _parsed(line: str) -> object:
    try:
        return json.loads(line)
    except json.JSONDecodeError as error:
        raise AuditError(
            f"This is not JSON ({error.msg}, column {error.colno}). Write one case on each line."
        ) from None
    except (ValueError, RecursionError):
        raise AuditError("This line has a number that is too long, or is nested too deeply.") from None


def _case(written: object, kind: type[HitCase]) -> HitCase:
    if not isinstance(written, dict):
        raise AuditError('A case is a JSON object, such as {"weapon": "STR_RIFLE", "armor": "STR_NONE_UC"}.')
    values: dict[str, Any] = {key: value for key, value in written.items() if key not in _RECORDED}
    known = [each.name for each in fields(kind)]
    for key, value in values.items():
        if key not in known:
            raise AuditError(f"A case has no key `{key}`.{did_you_mean(key, known)}")
        if key in LAYERS and isinstance(value, dict) and {"strength"} <= value.keys() <= set(Shield._fields):
            values[key] = Shield(**value)
    if "weapon" not in values:
        raise AuditError("Give a `weapon`.")
    values.setdefault("bare", True)
    return kind(**values)


def _one_of(key: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        raise AuditError(f"`{key}` must be one of {', '.join(choices)}.")


def _whole(what: str, value: object, least: int, most: int) -> None:
    if type(value) is not int or not least <= value <= most:
        raise AuditError(f"{what} must be a whole number from {least:,} to {most:,}.")


def _stats(whose: str, stats: object) -> None:
    if not isinstance(stats, Mapping):
        raise AuditError(f'`{whose}` must give stats by name, such as {{"strength": 40}}.')
    for key, value in stats.items():
        if key not in STAT_KEYS:
            hint = did_you_mean(str(key), STAT_KEYS) or f" The stats are {', '.join(STAT_KEYS)}."
            raise AuditError(f"The {whose} has no stat `{key}`.{hint}")
        _whole(f"The {whose}'s `{key}`", value, 1 if key == "health" else -STAT_LIMIT, STAT_LIMIT)

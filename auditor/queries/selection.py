"""Choosing a part of the matrix, for `matrix` and for the balance tests."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from auditor.config.config_file import MAX_RANGE, MAX_RANGES
from auditor.config.patterns import name_matches
from auditor.errors import AuditError
from auditor.lint.audit import Audit
from auditor.model.actions import Mode
from auditor.model.attacks import Attack
from auditor.model.difficulty import check_difficulty
from auditor.model.model import Model
from auditor.model.stats import STAT_KEYS, STAT_LIMIT
from auditor.queries.entries import no_such
from auditor.settings import FACINGS, SIDES, Forces, Settings
from auditor.spelling import did_you_mean, suggestion
from auditor.words import counted

if TYPE_CHECKING:
    from auditor.damage.matrix.grid import Grid

Patterns = str | Sequence[str]

_NAMES_OF_ATTACK: dict[str, Callable[[Attack], Sequence[str]]] = {
    "weapons": lambda attack: [attack.weapon.id],
    "ammo": lambda attack: [attack.ammo.id],
    "categories": lambda attack: [*attack.weapon.categories, *attack.ammo.categories],
    "modes": lambda attack: [attack.mode.value],
}


@dataclass(frozen=True)
class Selection(Forces):
    """A cell must fit one pattern of each field that is given. The last three default to the configuration's."""

    weapons: Patterns = ()
    ammo: Patterns = ()  # a weapon that needs none is its own
    categories: Patterns = ()  # of the weapon or of its ammo
    modes: Patterns = ()
    armors: Patterns = ()
    facings: Patterns = ()
    ranges: Sequence[int] = ()
    attacker: Mapping[str, int] = field(default_factory=dict)  # stats that replace the default ones

    def patterns(self, key: str) -> Sequence[str]:
        given: Patterns = getattr(self, key)
        return [given] if isinstance(given, str) else given


def select(audit: Audit, selection: Selection) -> "Grid":
    """The grid of a selection. It may be empty."""
    from auditor.damage.matrix.fielding import fielded  # these need NumPy
    from auditor.damage.matrix.grid import full_grid

    _check_forces(selection)
    settings = _settings(audit.settings, selection)
    grid = full_grid(audit.model, audit.scripts, settings)
    attacks, targets = grid.attacks, grid.targets
    for key, names_of in _NAMES_OF_ATTACK.items():
        if patterns := selection.patterns(key):
            attacks = [each for each in attacks if any(name_matches(name, patterns) for name in names_of(each))]
    if patterns := selection.patterns("armors"):
        targets = [target for target in targets if name_matches(target.armor.id, patterns)]
    return fielded(replace(grid, attacks=attacks, targets=targets), audit.lineup, selection, bool(settings.attacker))


def misses(model: Model, selection: Selection) -> Iterator[tuple[str, str, str]]:
    """Each pattern that fits nothing: its field, the pattern, and what to tell the user."""
    for key in (*_NAMES_OF_ATTACK, "armors", "facings"):
        known = _known(model, key) if selection.patterns(key) else ()
        for pattern in selection.patterns(key):
            if not any(name_matches(name, [pattern]) for name in known):
                yield key, pattern, _why_not(model, key, pattern, known)


def why_empty(audit: Audit, grid: "Grid", selection: Selection) -> str:
    """For a grid without cells, though each pattern fits something."""
    if grid.targets:
        noun, keys = "attack", [*_NAMES_OF_ATTACK, "side", "stages"]
    else:
        noun, keys = "armor", ["armors", "target_side", "target_stages"]
    given = [key for key in keys if getattr(selection, key)]
    if not given:
        return "The mod has no weapons." if grid.targets else "The mod has no armors."
    unfit = f"No {noun} fits {' and '.join('the ' + key.replace('_', ' ') for key in given)}"
    unfit += " together." if len(given) > 1 else "."
    if any(key in given for key in keys[-2:]) and audit.campaign.doubt:
        return f"{unfit} Sides and stages cannot be told, because {audit.campaign.doubt}."
    return f"{unfit} The campaign has {counted(audit.campaign.stage_count, 'stage')}." if keys[-1] in given else unfit


def in_range(attack: Attack, tiles: int) -> bool:
    """Whether `maxRange` lets the weapon fire that far. The matrix has the other cells too."""
    return attack.reach is None or tiles <= attack.reach


def _check_forces(forces: Forces) -> None:
    for side in (forces.side, forces.target_side):
        if side is not None and side not in SIDES:
            raise AuditError(f"There is no side `{side}`.{suggestion(str(side), SIDES)}")
    for stages in (forces.stages, forces.target_stages):
        if not isinstance(stages, Sequence) or any(type(stage) is not int or stage < 1 for stage in stages):
            raise AuditError("Stages must be a list of whole numbers, from 1 up.")
    if forces.difficulty is not None:
        check_difficulty(forces.difficulty)


def _settings(usual: Settings, selection: Selection) -> Settings:
    if any(type(tiles) is not int or not 0 <= tiles <= MAX_RANGE for tiles in selection.ranges):
        raise AuditError(f"A range must be a whole number of tiles from 0 to {MAX_RANGE:,}.")
    if len(ranges := sorted(set(selection.ranges))) > MAX_RANGES:
        raise AuditError(f"There are more than {MAX_RANGES} ranges.")
    for stat, value in selection.attacker.items():
        if stat not in STAT_KEYS:
            raise AuditError(f"The attacker has no stat `{stat}`.{suggestion(stat, STAT_KEYS)}")
        if type(value) is not int or not 0 <= value <= STAT_LIMIT:
            raise AuditError(f"The attacker's `{stat}` must be a whole number from 0 to {STAT_LIMIT:,}.")
    facings = tuple(facing for facing in FACINGS if name_matches(facing, selection.patterns("facings")))
    attacker = {**usual.attacker, **selection.attacker}
    return replace(usual, ranges=tuple(ranges) or usual.ranges, facings=facings or usual.facings, attacker=attacker)


def _known(model: Model, key: str) -> Collection[str]:
    if key in _NAMES_OF_ATTACK:
        return dict.fromkeys(name for attack in model.attacks for name in _NAMES_OF_ATTACK[key](attack))
    return model.armors if key == "armors" else FACINGS


def _why_not(model: Model, key: str, pattern: str, known: Collection[str]) -> str:
    if key == "facings":
        return f"There is no facing `{pattern}`.{suggestion(pattern, known)}"
    if key == "modes":
        if pattern in list(Mode):
            return f"No weapon has the mode `{pattern}`."
        return f"There is no mode `{pattern}`.{suggestion(pattern, list(Mode))}"
    if key == "categories":
        return f"No weapon or ammo is in the category `{pattern}`.{_nearest(pattern, known)}"
    noun, section = key.removesuffix("s"), "armors" if key == "armors" else "items"
    if key == "armors" and pattern in model.units:
        return f"`{pattern}` is a unit. Its armor is `{model.units[pattern].armor}`."
    if key == "weapons" and (user := next((each for each in model.attacks if each.ammo_id == pattern), None)):
        return f"`{pattern}` is not a weapon, but ammo for `{user.weapon.id}`."
    if section == "items" and pattern in model.items:
        return f"`{pattern}` has no attack that the game offers." if key == "weapons" else f"Nothing fires `{pattern}`."
    if (section, pattern) in model.ruleset.deleted:
        return no_such(model.ruleset, noun, pattern, [section])
    return f"No {noun} fits `{pattern}`.{_nearest(pattern, known)}"


def _nearest(pattern: str, known: Collection[str]) -> str:
    """A whole name, or else a pattern for the names that hold the text."""
    text = pattern.strip("*")
    if hint := did_you_mean(text, known) or did_you_mean(f"STR_{text}", known):
        return hint
    wider = f"*{text.upper()}*"
    return f" Did you mean `{wider}`?" if any(name_matches(name, [wider]) for name in known) else ""

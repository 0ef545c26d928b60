"""Attacks that stand apart from the others of their side, stage and role."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from auditor.campaign.graph import PLAYER
from auditor.checks.balance.matrix.fronts import stages_of_attacks
from auditor.checks.balance.matrix.sources import by_source
from auditor.checks.balance.matrix.survey import whole_survey
from auditor.findings import magnitude
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.model.attacks import Attack
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem, reported

_FEWEST_PEERS = 3  # for each outlier
_MOST_OUTLIERS = 2  # among the same peers: more are a class of their own
_WHOLE_MAP = 20  # a blast with such a radius is a doomsday device, and has no peers


class _Shot(NamedTuple):
    harm: float  # to a soft target, if every pellet lands
    attack: Attack
    node: Node
    side: str | None  # the player if he has it; None in a mod without a campaign
    stage: int


@rule("damage-outlier", Needs.MATRIX, rests_on=reported("percent-for-factor", "slipped-digit"))
def damage_outlier(audit: Audit) -> Iterator[Problem]:
    ratio = audit.threshold("damage-outlier", "ratio")
    by_role: dict[tuple[str | None, str], dict[Node, _Shot]] = defaultdict(dict)
    by_weapon: dict[tuple[str | None, str], dict[Node, _Shot]] = defaultdict(dict)
    for shot in sorted(_shots(audit), key=lambda shot: (shot.stage, -shot.harm)):
        by_role[shot.side, _role(shot.attack)].setdefault(shot.node, shot)
        if shot.attack.ammo_id and shot.attack.mode.ranged and not shot.attack.explodes:
            by_weapon[shot.side, shot.attack.weapon.id].setdefault(shot.node, shot)
    for (_, weapon), shots in by_weapon.items():
        yield from _shell_with_full_pellets(list(shots.values()), weapon, ratio)
    for (side, role), shots in by_role.items():
        for stage in sorted({shot.stage for shot in shots.values()}):
            # The first of a new generation of weapons is no outlier, so the next stage counts too.
            known = [shot for shot in shots.values() if shot.stage <= stage + 1]
            outliers, peers = _far_ahead(known, ratio)
            whose = f" that the {side} has by stage {min(stage + 1, audit.campaign.stage_count)}" if side else ""
            words = f"the {len(peers)} other {role}{whose}"
            yield from (_outlier(shot, peers[0], words) for shot in outliers if shot.stage == stage and _is_gear(shot))


def _shots(audit: Audit) -> Iterator[_Shot]:
    """Where there is a campaign, what no side takes into battle is left out: traps and the charges of scripts."""
    if not (found := whole_survey(audit)):
        return
    stages, no_side = stages_of_attacks(audit), [(None, 1)] * (audit.campaign.doubt is not None)
    for node, rows in by_source(audit).items():
        for row in rows if found.judged[rows].all() else ():
            attack = found.grid.attacks[row]
            if (harm := float(found.typical[row]) * attack.pellets) > 0 and attack.damage.fix_radius < _WHOLE_MAP:
                yield from (_Shot(harm, attack, node, side, stage) for side, stage in (stages[attack] or no_side)[:1])


def _role(attack: Attack) -> str:
    if attack.explodes:
        return "explosives"
    if not attack.mode.ranged:
        return "melee attacks"
    return "shotgun shells" if attack.pellets > 1 else "single shots"


def _is_gear(shot: _Shot) -> bool:
    """The built-in weapon of an enemy is part of what it is, and a boss is meant to hit hard."""
    return shot.side in (None, PLAYER) or not shot.attack.weapon.fixed_weapon


def _far_ahead(shots: list[_Shot], ratio: float) -> tuple[list[_Shot], list[_Shot]]:
    """The outliers and the rest, the strongest first."""
    ranked = sorted(shots, key=lambda shot: -shot.harm)
    for count in range(1, _MOST_OUTLIERS + 1):
        if len(ranked) - count >= _FEWEST_PEERS * count and ranked[count - 1].harm > ratio * ranked[count].harm:
            return ranked[:count], ranked[count:]
    return [], ranked


def _shell_with_full_pellets(shots: list[_Shot], weapon: str, ratio: float) -> Iterator[Problem]:
    """Pellets that each carry the power of a whole slug show against a single other ammo of the weapon."""
    best, *others = sorted(shots, key=lambda shot: -shot.harm)
    slugs = [shot.attack.base_power for shot in others if shot.attack.pellets == 1]
    if (
        best.attack.pellets > 1
        and slugs
        and best.attack.base_power >= max(slugs)
        and best.harm > ratio * others[0].harm
    ):
        yield _outlier(best, others[0], f"the other ammo for `{weapon}`")


def _outlier(shot: _Shot, next_best: _Shot, peers: str) -> Problem:
    count, item, other = shot.attack.pellets, shot.attack.power_item, next_best.attack.ammo.id
    each = f" Each of its {count} pellets has the full power." if count > 1 else ""
    message = (
        f"`{item.id}` does {shot.harm:.0f} damage to a soft target."
        f" The strongest of {peers}, `{other}`, does {next_best.harm:.0f}.{each}"
    )
    # A peer in the audited mod must not pull a master's outlier into sight.
    is_same_mod = shot.node.source.mod == next_best.node.source.mod
    related = ((next_best.node, f"the value of `{other}`"),) if is_same_mod else ()
    return Problem(shot.node, message, item.entry, related=related, magnitude=magnitude(shot.harm / next_best.harm))

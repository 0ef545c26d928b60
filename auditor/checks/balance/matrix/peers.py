"""Attacks that stand apart from the others of the mod."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from auditor.checks.balance.matrix.sources import by_source
from auditor.checks.balance.matrix.survey import whole_survey
from auditor.findings import magnitude
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.model.attacks import Attack
from auditor.model.damage_types import damage_type_name
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem, reported

_FEWEST_PEERS = 3  # for each outlier
_MOST_OUTLIERS = 2  # among the same peers: more are a class of their own


@rule("armor-makes-no-difference", Needs.MATRIX, rests_on=reported("preset-ignores-armor"))
def armor_makes_no_difference(audit: Audit) -> Iterator[Problem]:
    if not (found := whole_survey(audit)):
        return
    sources = by_source(audit)
    attacks, deadly = found.grid.attacks, audit.threshold("armor-makes-no-difference", "health")
    thickest = max(max(target.armor.sides) for target in found.grid.targets)
    # Even the thickest armor takes less than a point off these.
    ignoring = {node for node, rows in sources.items() if attacks[rows[0]].damage.armor_effectiveness * thickest < 1}
    by_type: dict[int, list[Node]] = {}
    for node, rows in sources.items():
        by_type.setdefault(attacks[rows[0]].damage.resist_type, []).append(node)
    for nodes in by_type.values() if thickest > 0 else ():
        unusual = [node for node in nodes if node in ignoring]
        if len(nodes) > _FEWEST_PEERS and 2 * len(unusual) > len(nodes):  # that is how this damage type works here
            continue
        for node in unusual:
            rows = sources[node]
            attack = attacks[rows[0]]
            if found.judged[rows].all() and found.deadliness[rows].max() >= deadly:
                key = f"{attack.damage_path}.ArmorEffectiveness"
                message = f"`{attack.ammo.id}` is lethal, and armor makes no difference to it."
                place = attack.ammo.places.get(key, node)
                yield Problem(place, message, entry=attack.ammo.entry)


class _Shot(NamedTuple):
    harm: float  # to a soft target, if every pellet lands
    attack: Attack
    node: Node


@rule("damage-outlier", Needs.MATRIX, rests_on=reported("percent-for-factor"))
def damage_outlier(audit: Audit) -> Iterator[Problem]:
    if not (found := whole_survey(audit)):
        return
    sources = by_source(audit)
    attacks, ratio = found.grid.attacks, audit.threshold("damage-outlier", "ratio")
    shots: dict[Node, _Shot] = {}
    groups: dict[tuple[Hashable, ...], dict[Node, None]] = {}
    for node, rows in sources.items():
        harm, row = max((found.typical[row] * attacks[row].pellets, row) for row in rows)
        if harm > 0 and found.judged[rows].all():
            shots[node] = _Shot(harm, attacks[row], node)
            for group in (group for row in rows for group in _peer_groups(attacks[row])):
                groups.setdefault(group, {})[node] = None
    for (kind, label, *_), nodes in groups.items():
        ranked = sorted((shots[node] for node in nodes), key=lambda shot: -shot.harm)
        for count in range(1, min(len(ranked), _MOST_OUTLIERS + 1)):
            shot, peers = ranked[count - 1], ranked[count:]
            # Pellets that each carry the power of the whole shell show against a single other kind of ammo.
            enough = len(peers) >= _FEWEST_PEERS * count or (count == 1 and kind == "ammo" and shot.attack.pellets > 1)
            if enough and shot.harm > ratio * peers[0].harm:
                yield from (_outlier(each, peers[0], str(label)) for each in ranked[:count])
                break


def _peer_groups(attack: Attack) -> Iterator[tuple[Hashable, ...]]:
    way = attack.mode.ranged, attack.explodes, attack.is_butt
    damage = f"{damage_type_name(attack.damage.resist_type)} damage"
    yield "type", f"attack of its kind with {damage}", way
    if attack.pellets == 1:  # a shotgun among them must not hide a bullet
        yield "bullet", f"single hit of its kind with {damage}", way
    for category in attack.weapon.categories:
        yield "category", f"attack of its kind in `{category}`", way
    if attack.ammo_id:
        yield "ammo", f"ammo for `{attack.weapon.id}`", way
    yield "way", "attack of its kind", way


def _outlier(shot: _Shot, next_best: _Shot, peers: str) -> Problem:
    count, item = shot.attack.pellets, shot.attack.power_item
    each = f" Each of its {count} pellets has the full power." if count > 1 else ""
    message = f"`{item.id}` does far more damage than any other {peers}.{each}"
    words = f"the next, `{next_best.attack.ammo.id}`, does {next_best.harm:.0f} to its {shot.harm:.0f}"
    # A peer in the audited mod must not pull a master's outlier into sight.
    related = ((next_best.node, words),) if shot.node.source.mod == next_best.node.source.mod else ()
    help_line = f"On a soft target {words}. Check for a digit too many; `power` counts for each pellet."
    ratio = magnitude(shot.harm / next_best.harm)
    return Problem(shot.node, message, item.entry, help=help_line, related=related, magnitude=ratio)

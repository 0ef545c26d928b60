"""Which attacks have their damage from the same text, and where to point for it."""

from collections import Counter
from collections.abc import Hashable

from auditor.lint.audit import Audit, fact
from auditor.model.attacks import Attack
from auditor.syntax.nodes import Node

Sources = dict[Node, list[int]]  # the rows of the matrix for each place

_ALTERED = ("ToHealth", "ToStun", "RandomType", "ArmorEffectiveness", "ResistType")


@fact
def by_source(audit: Audit) -> Sources:
    """One clip in five guns is one source, and so are plain copies of it.

    The place is the value that the latest mod set; among several, the one that the fewest sources share.
    """
    attacks = audit.model.attacks
    groups: dict[Hashable, list[int]] = {}
    for index, attack in enumerate(attacks):
        key = attack.power_place, attack.damage, attack.bonus, attack.pellets
        groups.setdefault(key, []).append(index)
    candidates = [_settings(attacks[rows[0]]) for rows in groups.values()]
    users = Counter(node for nodes in candidates for node in nodes)
    order = {mod.id: position for position, mod in enumerate(audit.ruleset.mods)}
    sources: Sources = {}
    for nodes, rows in zip(candidates, groups.values(), strict=True):
        sources.setdefault(min(nodes, key=lambda node: (-order[node.source.mod], users[node])), []).extend(rows)
    return sources


def _settings(attack: Attack) -> list[Node]:
    """What decides the damage, the likeliest slip first."""
    others = (
        attack.ammo.entry.get("shotgunPellets") if attack.pellets > 1 else None,
        *(attack.ammo.places.get(f"{attack.damage_path}.{key}") for key in _ALTERED),
        attack.power_item.entry.key(f"{attack.damage_path}Bonus"),
    )
    return [attack.power_place, *filter(None, others)]

"""The parts of a condition that one entry cannot tell: what the rest of the mod does with it."""

from collections.abc import Callable

from auditor.battles.missions import Kind
from auditor.lint.audit import Audit
from auditor.ruleset.reading import integer, integers
from auditor.ruleset.routes import Located
from auditor.syntax.nodes import Map, items_of


def _is_alien_base(audit: Audit, place: Located) -> bool:
    return any(base.deployment is place.entry for base in audit.battles.alien_bases)


def _is_site(audit: Audit, place: Located) -> bool:
    """Not so a later stage, which never stands on the globe."""
    sites = (target for start in audit.battles.starts for target in start.targets if target.kind is Kind.SITE)
    return place.entry is not None and any(site.deployment == place.entry.id for site in sites)


def _is_item_level(audit: Audit, place: Located) -> bool:
    """Whether a level of `alienItemLevels` picks this value of a list. The last value serves all higher levels."""
    rows = items_of(audit.ruleset.settings.get("alienItemLevels"))
    levels = {0}.union(*(integers(row)[:10] for row in rows))  # the player's units and civilians have level 0
    return place.position in {min(level, len(items_of(place.parent)) - 1) for level in levels}


def _is_count_of_item(audit: Audit, place: Located) -> bool:
    return place.position in audit.ruleset.entries("items")


def _is_flown_without_boosters(audit: Audit, place: Located) -> bool:
    """Many a craft is only there for its map."""
    assert place.entry
    if not (audit.campaign.sides("crafts", place.entry.id) or integer(place.block, "costBuy")):
        return False
    weapons = audit.ruleset.entries("craftWeapons").values()
    bonuses = (stats for weapon in weapons if isinstance(stats := weapon.get("stats"), Map))
    return integer(place.block, "weapons") <= 0 or not any(integer(stats, "speedMax") > 0 for stats in bonuses)


ROLES: dict[str, Callable[[Audit, Located], bool]] = {
    "alien-base": _is_alien_base,
    "site": _is_site,
    "item-level": _is_item_level,
    "count-of-item": _is_count_of_item,
    "flown-without-boosters": _is_flown_without_boosters,
}

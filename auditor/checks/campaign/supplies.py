"""Weapons and craft that the player can get, but can never load or refuel."""

from collections.abc import Iterator

from auditor.campaign import wording
from auditor.campaign.graph import PLAYER, Fact, on
from auditor.campaign.reading import under
from auditor.checks.campaign.intent import is_shelved
from auditor.checks.campaign.subtrees import subtrees
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import Needs, rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import integer
from auditor.syntax.nodes import Node
from auditor.syntax.problems import OtherPlaces, Problem
from auditor.words import listed

_FIREARM, _MELEE = 1, 3  # of `battleType`
# By section: the key that names the item, and what the entry cannot do without it.
_SUPPLIES = {
    "crafts": ("refuelItem", "be refuelled"),
    "craftWeapons": ("clip", "be rearmed"),
    "facilities": ("ammoItem", "be rearmed"),
}

_Lack = tuple[Entry, Node, str, list[str]]  # who lacks it, where that is written, what for, and the items


@rule("unobtainable-ammo", Needs.CAMPAIGN)
def unobtainable_ammo(audit: Audit) -> Iterator[Problem]:
    for user, node, use, names in (*_unloaded_weapons(audit), *_unsupplied(audit)):
        blocking, items = audit.campaign.blocking, audit.ruleset.entries("items")
        causes = [blocking.causes.get(_wanted(audit, name)) for name in names]
        is_reported = any(subtree.cause in causes for subtree in subtrees(audit))
        if is_reported or is_shelved(audit, user.id) or not items.keys() >= set(names):
            continue
        why = wording.why_no_item(items[names[0]], blocking.reached)[1]
        if causes[0] and causes[0].fact != ("items", names[0]):
            why = f"`{names[0]}` is out of reach, as {wording.reason(blocking, causes[0])}"
        message = f"The player can get {wording.phrase((user.section, user.id))}, but it can never {use}: {why}."
        message += f" Nor can he get {listed(names[1:])}." if names[1:] else ""
        yield Problem(node, message, user, related=_changes(audit, node, names))


def _unloaded_weapons(audit: Audit) -> Iterator[_Lack]:
    campaign, kind = audit.campaign, on(PLAYER, "items")
    for weapon in audit.ruleset.entries("items").values():
        node = weapon.key("compatibleAmmo") or weapon.key("ammo")
        if node and integer(weapon, "battleType") in (_FIREARM, _MELEE) and campaign.surely_has((kind, weapon.id)):
            clips = list(dict.fromkeys(name for slot in audit.model.items[weapon.id].ammo for name in slot))
            if clips and not any((kind, name) in campaign.possible.arrivals for name in clips):
                yield weapon, node, "be loaded from the stores", clips


def _unsupplied(audit: Audit) -> Iterator[_Lack]:
    for section, (key, use) in _SUPPLIES.items():
        for user in audit.ruleset.entries(section).values():
            for supply, node in under("items", user, key).items():
                if supply not in audit.campaign.possible.arrivals and audit.campaign.surely_has((section, user.id)):
                    yield user, node, use, [supply[1]]


def _wanted(audit: Audit, name: str) -> Fact:
    """An item that is in the stores can still be of no use, for want of research."""
    return (on(PLAYER, "items"), name) if ("items", name) in audit.campaign.possible.arrivals else ("items", name)


def _changes(audit: Audit, node: Node, names: list[str]) -> OtherPlaces:
    """Where another mod changes the items, or the projects and topics that have their ids."""
    ruleset = audit.ruleset
    keys = [(section, name) for name in names for section in ("items", "manufacture", "research")]
    entries = [entry for section, name in keys if (entry := ruleset.entries(section).get(name))]
    deletions = tuple((ruleset.deleted[key], "deleted here") for key in keys if key in ruleset.deleted)
    return deletions + changed_later(node, *entries)

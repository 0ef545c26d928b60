"""Telling content that is plainly meant to be played from leftovers, and mistakes from deliberate locks."""

import re
from fnmatch import fnmatchcase

from auditor.campaign.blocking import Cause, Kind
from auditor.campaign.graph import FOUGHT, PLAYER, Fact, Way, on
from auditor.campaign.loot import is_picked_up
from auditor.campaign.reading import text, under
from auditor.campaign.sides import is_equipment
from auditor.lint.audit import Audit, fact
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import integer

SCRIPTS = ("missionScripts", "adhocScripts", "arcScripts", "eventScripts")

# An entry of these sections has no use but to be had or met.
_CONTENT = frozenset(
    [
        "research",
        "manufacture",
        "manufactureShortcut",
        "facilities",
        "crafts",
        "craftWeapons",
        "soldiers",
        "soldierTransformation",
        "alienMissions",
        "events",
    ]
).union(SCRIPTS)
_SUBJECTS = ("items", "units", "armors", "crafts", "facilities")
_SHELVED = re.compile(
    r"(?<![A-Z])(NEVER|NOT?_?(AVAILABLE|USED)|UN(AVAILABLE|USED|OBTAINABLE|REACHABLE|RESEARCHABLE)|IMPOSSIBLE"
    r"|NON_?EXIST[A-Z]*|LOCK(ED)?|DISABLED?|DEBUG|TEST(S|ING|LIST)?|CHEATS?|DUMMY|PLACEHOLDER|TEMPLATE|WIP|OBSOLETE"
    r"|DEPRECATED|LEGACY)(?![A-Z])"
)
_MOST_WAITING = 5  # a topic that more entries wait for, and that nothing gives, is the mod's usual lock


def is_shelved(audit: Audit, name: str) -> bool:
    """Whether the id itself, or the configuration, says that it is not for play."""
    patterns = audit.settings.undefined_names
    return bool(_SHELVED.search(name.upper())) or any(fnmatchcase(name, pattern) for pattern in patterns)


def is_meant(audit: Audit, entry: Entry, lost: Fact) -> bool:
    """Whether a player is plainly meant to get to this fact about an entry."""
    campaign = audit.campaign
    if is_shelved(audit, entry.id):
        return False
    if lost[0] == FOUGHT:  # a site that appears, but that no craft may land at
        return (entry.section, entry.id) in campaign.possible.arrivals
    if campaign.reaches(entry.section, entry.id):
        return False
    if entry.section == "armors":
        return lost[0] == on(PLAYER, "armors") and bool(entry.get("storeItem")) and entry.id not in _unit_armors(audit)
    if entry.section == "items":
        is_goods = is_equipment(entry) and is_picked_up(entry) and integer(entry, "costSell") > 0
        return (is_goods and _is_shown_to_the_player(audit, entry)) or _waits_for_a_base_function(audit, entry)
    return _is_listed(entry) if entry.section == "ufopaedia" else entry.section in _CONTENT


@fact
def _unit_armors(audit: Audit) -> set[str]:
    return {text(unit, "armor") for unit in audit.ruleset.entries("units").values()}


def _is_listed(article: Entry | None) -> bool:
    return article is not None and text(article, "section") not in ("", "STR_NOT_AVAILABLE")


def _waits_for_a_base_function(audit: Audit, item: Entry) -> bool:
    """Whether research puts the item on sale, so that only its `requiresBuyBaseFunc` holds it up."""
    topics = under("research", item, "requires", "requiresBuy")
    return integer(item, "costBuy") != 0 and topics.keys() <= audit.campaign.possible.arrivals.keys()


def _is_shown_to_the_player(audit: Audit, item: Entry) -> bool:
    """Whether research leads to an article on the item."""
    article = audit.ruleset.entries("ufopaedia").get(item.id)
    return _is_listed(article) and audit.campaign.reaches("ufopaedia", item.id)


def is_deliberate(audit: Audit, cause: Cause, meant: list[Entry]) -> bool:
    """`meant` is what the cause cuts off."""
    name = cause.fact[1]
    if cause.kind is Kind.SWITCHED_OFF:
        return True
    if cause.kind in (Kind.CIRCLE, Kind.IMPOSSIBLE):
        return False
    if is_shelved(audit, name):
        return True
    waiting = audit.campaign.blocking.waiting.get(cause.fact, [])
    if cause.kind is Kind.UNDEFINED:
        return (cause.fact[0], name) in audit.ruleset.deleted or not _looks_like_a_slip(audit, name, waiting)
    if cause.kind is Kind.SELF_LOCKED:
        topic = audit.ruleset.entries("research")[name]
        return set(meant) <= {topic} or not _looks_like_a_step(audit, topic, waiting)
    unit = audit.ruleset.entries("units").get(name) if cause.fact[0] == "items" else None
    return bool(unit and unit.get("liveAlien") and not text(unit, "liveAlien"))  # as the game's log advises


def _looks_like_a_slip(audit: Audit, name: str, waiting: list[Way]) -> bool:
    """An unknown name that only triggers wait for, or the id of an item or the like that only articles wait for."""
    sections = {way.owner.section for way in waiting}
    if sections == {"ufopaedia"}:
        return any(name in audit.ruleset.entries(s) and audit.campaign.reaches(s, name) for s in _SUBJECTS)
    return sections.issubset(SCRIPTS) and len(waiting) <= _MOST_WAITING


def _looks_like_a_step(audit: Audit, topic: Entry, waiting: list[Way]) -> bool:
    """Whether a topic that locks itself is a step of the campaign, and not a mere lock."""
    others = under("research", topic, "dependencies").keys() - {("research", topic.id)}
    has_a_cost = integer(topic, "cost") > 0
    if has_a_cost and others:
        return all(other in audit.campaign.possible.arrivals for other in others)
    owners = {way.owner for way in waiting}
    if len(owners) > _MOST_WAITING:
        return False
    has_an_article = _is_listed(audit.ruleset.entries("ufopaedia").get(topic.id))
    wants_an_item = has_a_cost and ("research", topic.id) not in under("research", topic, "dependencies")
    return has_an_article or wants_an_item or any(owner.section in SCRIPTS for owner in owners)

"""How topics become known, and what comes with them. After `SavedGame::addFinishedResearch` and its callers.

What comes with a topic depends on who finishes it:

| finished by | its `lookup` | a `getOneFree` | its items, events and counters | its cutscene |
| --- | --- | --- | --- | --- |
| the laboratory | yes | yes | yes | yes |
| an event | yes | yes | yes | |
| a battle | yes | yes | | |
| an arc script | yes | | | |
| itself, at a `cost` of 0 | | | | |

A topic drawn from `getOneFree` brings as much as the one that drew it, but for a draw of its own.
"""

from collections.abc import Iterator
from enum import Enum

from auditor.campaign.endings import victory_by
from auditor.campaign.graph import (
    COUNTER,
    FREE_TOPICS,
    FUNCTION,
    GIFTS,
    REPEATED,
    UNLOCKED,
    Fact,
    Facts,
    Timing,
    Way,
    usual_wait,
)
from auditor.campaign.reading import itself, named, text, under
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import Node, pairs_of

GIFT_KEYS = ("spawnedItem", "spawnedItemList", "spawnedEvent", "events", "increaseCounter", "decreaseCounter")

_GIFT_KEYS = frozenset(GIFT_KEYS)
_DRAW_KEYS = frozenset(("getOneFree", "getOneFreeProtected"))


class By(Enum):
    LABORATORY = "laboratory"
    EVENT = "event"
    BATTLE = "battle"
    ARC = "arc"


def finishing(ruleset: Ruleset, topics: Facts, by: By, drawn: bool = False) -> Facts:
    """What comes of finishing these topics. `drawn`: they come from a `getOneFree`."""
    known = ruleset.entries("research")
    gives: Facts = {}
    for (_, name), node in topics.items():
        if (topic := known.get(name)) is None:
            continue
        keys = topic.merged.by_key
        gives |= _known(topic, node)
        if "lookup" in keys and (lookup := known.get(text(topic, "lookup"))):
            gives |= _known(lookup, keys["lookup"])
        if by is not By.ARC and not drawn and not _DRAW_KEYS.isdisjoint(keys):
            gives[FREE_TOPICS, name, by.value] = node
        if by in (By.LABORATORY, By.EVENT) and not _GIFT_KEYS.isdisjoint(keys):
            gives[GIFTS, name] = node
        if by is By.LABORATORY and "cutscene" in keys:
            gives |= victory_by(ruleset, topic, "cutscene")
    return gives


def _known(topic: Entry, node: Node) -> Facts:
    """A `repeatable` topic is finished, but never counts as known."""
    return {(REPEATED if flag(topic, "repeatable") else "research", topic.id): node}


def research_ways(ruleset: Ruleset) -> list[Way]:
    topics = ruleset.entries("research")
    ways: list[Way] = []
    unlocked: Facts = {}
    for topic in topics.values():
        if unlocks := under(UNLOCKED, topic, "unlocks"):
            ways.append(Way("unlocked by {}", topic, itself(topic), unlocks, Timing.AT_ONCE))
            unlocked |= unlocks
        if gifts := _gifts(topic):
            ways.append(Way("handed out by the topic {}", topic, itself(topic, GIFTS), gifts))
    for topic in topics.values():
        ways += _studies(ruleset, topic, (UNLOCKED, topic.id) in unlocked)
    return ways


def needed_item(topic: Entry) -> Facts:
    if not flag(topic, "needItem"):
        return {}
    return under("items", topic, "neededItem") or {("items", topic.id): topic.key("needItem") or topic.names[-1]}


def _gifts(topic: Entry) -> Facts:
    if _GIFT_KEYS.isdisjoint(topic.merged.by_key):
        return {}
    items = under("items", topic, "spawnedItem", "spawnedItemList")
    events = under("events", topic, "spawnedEvent", "events")
    # To `SavedGame::getLastId`, a counter that was only ever lowered stands at 1.
    return items | events | under(COUNTER, topic, "increaseCounter", "decreaseCounter")


def _studies(ruleset: Ruleset, topic: Entry, is_unlocked: bool) -> list[Way]:
    """`unlocks` takes the place of `dependencies`. A topic with `requires` is never listed, and has no other way."""
    dependencies = under("research", topic, "dependencies")
    requires = under("research", topic, "requires")
    at_hand = needed_item(topic) | under(FUNCTION, topic, "requiresBaseFunc")
    if requires:
        needs = {(UNLOCKED, topic.id): topic.key("requires") or topic.names[-1]} | requires | at_hand
        return [Way("discovered when it is unlocked", topic, needs, itself(topic), Timing.AT_ONCE)]
    openings = [dependencies, itself(topic, UNLOCKED)] if dependencies and is_unlocked else [dependencies]
    cost = integer(topic, "cost")
    ways = []
    for opening in openings:
        if cost == 0:
            ways.append(Way("discovered at no cost", topic, opening | at_hand, itself(topic), Timing.AT_ONCE))
        if cost != 0 or at_hand or not opening or _stays_listed(ruleset, topic):
            gives = finishing(ruleset, itself(topic), By.LABORATORY)
            ways.append(Way("researched as {}", topic, opening | at_hand, gives, cost=max(cost, 0)))
    return ways


def _stays_listed(ruleset: Ruleset, topic: Entry) -> bool:
    """Whether the laboratory offers a topic that is known already, for what it still has to give."""
    if not _DRAW_KEYS.isdisjoint(topic.merged.by_key) or flag(topic, "repeatable"):
        return True
    unlocked = (ruleset.entries("research").get(name) for _, name in under("research", topic, "unlocks"))
    return any(other and under("research", other, "requires") for other in unlocked)


def draw_ways(ruleset: Ruleset, draw: Fact, node: Node) -> Iterator[Way]:
    """After `SavedGame::selectGetOneFree`, which asks nothing of the topic that it draws."""
    topic, by = ruleset.entries("research")[draw[1]], By(draw[2])
    lists: list[tuple[Facts, Facts]] = [({}, under("research", topic, "getOneFree"))]
    protected = pairs_of(topic.get("getOneFreeProtected"))
    lists += [(named("research", guard), named("research", names)) for guard, names in protected]
    for guard, topics in lists:
        if gives := finishing(ruleset, topics, by, drawn=True):
            wait = usual_wait(1 / len(lists[0][1] | topics))
            yield Way("a free topic of {}", topic, {draw: node} | guard, gives, wait=wait)


def article_ways(ruleset: Ruleset) -> list[Way]:
    return [
        Way("opened by research", article, under("research", article, "requires"), itself(article), Timing.AT_ONCE)
        for article in ruleset.entries("ufopaedia").values()
    ]

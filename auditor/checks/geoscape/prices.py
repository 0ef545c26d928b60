"""Items that are meant to be on sale."""

from collections.abc import Iterator

from auditor.battles.squads import DIFFICULTIES
from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import Needs, part_of, rule
from auditor.model.reading import as_names
from auditor.ruleset.reading import integers, sure_integer, whole_entries
from auditor.syntax.problems import Problem, unset

_PRICE_SCRIPT = "buyCostItem"


@rule("item-without-price")
def item_without_price(audit: Audit) -> Iterator[Problem]:
    settings = audit.ruleset.settings
    written = settings.get("buyPriceCoefficient")
    percents = list(zip(integers(written), DIFFICULTIES, strict=False))
    if not written or not percents or settings.get("extended", "scripts", _PRICE_SCRIPT):
        return
    percent, difficulty = min(percents, key=lambda pair: abs(pair[0]))
    for item in whole_entries(audit.ruleset, "items"):
        cost = sure_integer(item, "costBuy")
        if cost and abs(cost * percent) < 100 and not item.get("scripts", _PRICE_SCRIPT):
            message = (
                f"On {difficulty}, the `buyPriceCoefficient` of {percent}% rounds the price of `{item.id}` down to 0. "
                "The game crashes when the player orders it."
            )
            related = ((written, "prices are scaled here"),)
            yield Problem(
                item.place("costBuy"), message, item, related=related, cause=f"prices are {percent}% on {difficulty}"
            )


@part_of("item-without-price", Needs.CAMPAIGN)
def never_offered(audit: Audit) -> Iterator[Problem]:
    """A written `costBuy: 0`, or a topic that cannot be had, takes an item off the market on purpose."""
    research = audit.ruleset.entries("research")
    for item in whole_entries(audit.ruleset, "items"):
        topics = as_names(item.get("requiresBuy"))
        if not topics or item.get("costBuy") or not audit.shows(node := key_or_name(item, "requiresBuy")):
            continue
        if all(topic in research and audit.campaign.reaches("research", topic) for topic in topics):
            message = f"`{item.id}` has `requiresBuy`, but no `costBuy`, so it is never on sale."
            yield Problem(node, message, item, effect="misbehaves", rests_on=unset("costBuy"))

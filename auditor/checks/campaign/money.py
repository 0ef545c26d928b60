"""Goods that make money from nothing, in no time."""

from collections.abc import Iterator

from auditor.campaign import wording
from auditor.campaign.economy import BOUGHT, materials, random_products
from auditor.campaign.reading import text
from auditor.checks.campaign.intent import is_shelved
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import Needs, rule
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import integer
from auditor.syntax.nodes import Node, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int

_HOURS_A_MONTH = 730
_USUAL_SALARY = 25_000  # of an engineer
_LONGEST_DELIVERY = 7 * 24  # hours; goods that take longer are an investment
_PRICE_HOOKS = ("sellCostItem", "buyCostItem")

Prices = dict[Entry, int]
Goods = dict[Entry, float]  # each with how many of it


@rule("free-money", Needs.CAMPAIGN)
def free_money(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    if any(document.source.mentions(hook) for document in ruleset.documents for hook in _PRICE_HOOKS):
        return
    prices = _on_sale(audit)
    for goods, price in prices.items():
        if (proceeds := integer(goods, "costSell")) > price and not is_shelved(audit, goods.id):
            name = wording.phrase((goods.section, goods.id))
            message = f"The player can buy {name} for ${price:,} and sell it for ${proceeds:,}, without limit."
            related = ((goods.place("costBuy"), "the price is set here"),)
            yield Problem(goods.place("costSell"), message, goods, related=related, magnitude=proceeds - price)
    salary = max(integer(ruleset.settings, "costEngineer", _USUAL_SALARY), _USUAL_SALARY)
    limit = audit.threshold("free-money", "wages") * salary / _HOURS_A_MONTH
    for project in ruleset.entries("manufacture").values():
        if project.whole and audit.campaign.surely_has(("manufacture", project.id)):
            yield from () if is_shelved(audit, project.id) else _windfall(ruleset, project, prices, limit)


def _on_sale(audit: Audit) -> Prices:
    """What can be bought in any amount, and is soon there."""
    prices = {}
    for way in audit.campaign.possible.taken:
        if way.how == BOUGHT and isinstance(goods := way.owner, Entry) and goods.section != "soldiers":
            is_free_to_buy = (
                integer(goods, "monthlyBuyLimit") <= 0 and integer(goods, "transferTime") <= _LONGEST_DELIVERY
            )
            if goods.whole and is_free_to_buy and audit.campaign.surely_has((goods.section, goods.id)):
                prices[goods] = integer(goods, "costBuy")
    return prices


def _windfall(ruleset: Ruleset, project: Entry, prices: Prices, limit: float) -> Iterator[Problem]:
    """A project that uses up loot is limited by the loot, however much it earns."""
    parts = [ruleset.entries(section).get(name) for section, name in materials(ruleset, project)]
    hours = integer(project, "time")
    if hours <= 0 or not all(part in prices for part in parts):
        return
    amounts = _amounts(project.get("requiredItems"))
    outlay = integer(project, "cost") + sum(prices[part] * amounts.get(part.id, 0) for part in parts if part)
    made = _made(ruleset, project)
    proceeds = sum(integer(goods, "costSell") * amount for goods, amount in made.items())
    if (profit := (proceeds - outlay) / hours) >= limit:
        message = (
            f"`{project.id}` turns ${outlay:,} into goods worth ${proceeds:,.0f}, and needs nothing that cannot be "
            f"bought. That is ${profit:,.0f} for each hour of one engineer."
        )
        node = project.place("time")
        yield Problem(node, message, project, related=changed_later(node, project, *made), magnitude=round(profit))


def _made(ruleset: Ruleset, project: Entry) -> Goods:
    """On average."""
    fixed = _amounts(project.get("producedItems")) if project.get("producedItems") else {project.id: 1}
    draws = [(chance, _amounts(items)) for chance, items in random_products(project)]
    known = ruleset.entries("crafts" if text(project, "category") == "STR_CRAFT" else "items")
    made: Goods = {}
    for chance, amounts in [(1.0, fixed), *draws]:
        for name, amount in amounts.items():
            if name in known:
                made[known[name]] = made.get(known[name], 0) + amount * chance
    return made


def _amounts(block: Node | None) -> dict[str, int]:
    return {name.text: as_int(amount) or 0 for name, amount in pairs_of(block)}

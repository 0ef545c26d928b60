"""Goods that make money from nothing, in no time."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.campaign import wording
from auditor.campaign.economy import BOUGHT, BUILT, materials, random_products
from auditor.campaign.reading import text
from auditor.checks.campaign.intent import is_shelved
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import Needs, rule
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import Node, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int

_HOURS_A_MONTH = 730
_USUAL_SALARY = 25_000  # of an engineer
_LONGEST_DELIVERY = 7 * 24  # hours; goods that take longer are an investment
_PRICE_HOOKS = ("sellCostItem", "buyCostItem")

Prices = dict[Entry, int]
Goods = dict[Entry, float]  # each with how many of it


class _Effort(NamedTuple):
    """What it takes to get one piece."""

    money: float
    hours: float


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
    yield from _refunds(audit)
    salary = max(integer(ruleset.settings, "costEngineer", _USUAL_SALARY), _USUAL_SALARY)
    limit = audit.threshold("free-money", "wages") * salary / _HOURS_A_MONTH
    projects = [
        project
        for project in ruleset.entries("manufacture").values()
        if project.whole
        and audit.campaign.surely_has(("manufacture", project.id))
        and not is_shelved(audit, project.id)
    ]
    yield from _windfalls(ruleset, projects, prices, limit)


def _refunds(audit: Audit) -> Iterator[Problem]:
    """`DismantleFacilityState` pays the `refundValue` as soon as building has begun."""
    built = (way.owner for way in audit.campaign.possible.taken if way.how == BUILT and isinstance(way.owner, Entry))
    for facility in built:
        price, refund = integer(facility, "buildCost"), integer(facility, "refundValue")
        costs_more = facility.get("buildCostItems") or flag(facility, "upgradeOnly") or flag(facility, "lift")
        if refund > price and facility.whole and not costs_more and not is_shelved(audit, facility.id):
            message = f"The player can place `{facility.id}` for ${price:,} and dismantle it at once for ${refund:,}."
            related = ((facility.place("buildCost"), "the price is set here"),)
            yield Problem(facility.place("refundValue"), message, facility, related=related, magnitude=refund - price)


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


def _windfalls(ruleset: Ruleset, projects: list[Entry], prices: Prices, limit: float) -> Iterator[Problem]:
    """A project that uses up loot is limited by the loot, however much it earns. Parts may be bought or made."""
    endless = {goods: _Effort(price, 0) for goods, price in prices.items()}
    balances = {project: _balance(ruleset, project) for project in projects if integer(project, "time") > 0}
    waiting = {project: {part: -n for part, n in balance.items() if n < 0} for project, balance in balances.items()}
    while ready := [project for project, parts in waiting.items() if endless.keys() >= parts.keys()]:
        for project in ready:
            parts = waiting.pop(project)
            outlay = integer(project, "cost") + sum(endless[part].money * amount for part, amount in parts.items())
            hours = integer(project, "time") + sum(endless[part].hours * amount for part, amount in parts.items())
            made = {goods: amount for goods, amount in balances[project].items() if amount > 0}
            proceeds = sum(integer(goods, "costSell") * amount for goods, amount in made.items())
            if (profit := (proceeds - outlay) / hours) >= limit:
                message = (
                    f"`{project.id}` turns ${outlay:,.0f} into goods worth ${proceeds:,.0f}, and uses up nothing that "
                    f"cannot be bought or made. That is ${profit:,.0f} for each hour of one engineer."
                )
                node = project.place("time")
                related = changed_later(node, project, *made)
                yield Problem(node, message, project, related=related, magnitude=round(profit))
            else:  # what is made from a windfall is the same finding
                for goods, amount in made.items():
                    endless.setdefault(goods, _Effort(outlay / amount, hours / amount))


def _balance(ruleset: Ruleset, project: Entry) -> Goods:
    """A part that comes back among the products is not used up."""
    balance, amounts = _made(ruleset, project), _amounts(project.get("requiredItems"))
    for section, name in materials(ruleset, project):
        if part := ruleset.entries(section).get(name):
            balance[part] = balance.get(part, 0) - amounts.get(name, 0)
    return balance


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

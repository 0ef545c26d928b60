"""Merged values that the game loads and later stumbles over. Which keys, and when, is in the schemas."""

from collections.abc import Iterator

from auditor.checks.schema.conditions import written_keys
from auditor.checks.schema.demands import Demand, demands
from auditor.checks.schema.months import tables_without_weight
from auditor.checks.schema.sums import idle_vehicle_ammo, units_without_stat
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.model.monthly import drawn
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int


@rule("empty-value")
def empty_value(audit: Audit) -> Iterator[Problem]:
    for demand in demands(audit, "x-not-empty", absent=True):
        place = demand.place
        if _is_empty(place.node) and demand.applies(audit):
            switch = next(iter(written_keys(demand.terms.get("if"), place)), None)
            if place.node is None and place.entry and switch:
                yield demand.problem(f"`{place.entry.id}` has `{switch.text}` but no `{place.key}`")
            else:
                yield demand.problem(f"{demand.subject} is empty", place.block.key(place.key))


def _is_empty(node: Node | None) -> bool:
    if isinstance(node, Seq | Map):
        return not (node.items if isinstance(node, Seq) else node.pairs)
    return not isinstance(node, Scalar) or not node.text


@rule("zero-weights", Needs.CAMPAIGN)
def zero_weights(audit: Audit) -> Iterator[Problem]:
    for demand in demands(audit, "x-some-weight"):
        if "x-monthly" in demand.place.route.shape.schema:
            yield from tables_without_weight(audit, demand)
        elif _has_no_weight(demand.place.node) and demand.applies(audit):
            yield demand.problem(f"These weights under {demand.subject} add up to 0")


def _has_no_weight(node: Node | None) -> bool:
    """Weights stand under names, in a list, or first in each list of a list."""
    if not isinstance(node, Seq):
        return not drawn(node)
    weights = [as_int(next(iter(items_of(item)), item)) for item in node.items]
    return None not in weights and sum(filter(None, weights)) == 0


@rule("zero-or-negative", Needs.CAMPAIGN)
def zero_or_negative(audit: Audit) -> Iterator[Problem]:
    for demand in demands(audit, "x-positive", absent=True):
        node = demand.place.node
        value = as_int(node) if node else demand.place.route.shape.schema.get("default")
        if value is not None and value <= 0 and demand.applies(audit):
            yield demand.problem(f"{demand.subject} is {value}" if node else f"{demand.subject} is not set")
    yield from idle_vehicle_ammo(audit)
    yield from units_without_stat(audit)


@rule("reversed-range")
def reversed_range(audit: Audit) -> Iterator[Problem]:
    for demand in demands(audit, "x-range"):
        node = demand.place.node
        # A single number is the top of a pick from 0.
        ends = [as_int(item) for item in node.items[:2]] if isinstance(node, Seq) else [0, as_int(node)]
        low, high, *_ = *ends, None, None
        if low is not None and high is not None and high < low and demand.applies(audit):
            yield _reversed(demand, low, high)


def _reversed(demand: Demand, low: int, high: int) -> Problem:
    """`RNG::generate` divides by the number of values from one end to the other."""
    fault = f"{demand.subject} asks for a random number from {low} to {high}"
    if high < low - 1:
        demand = demand._replace(terms={"effect": "misbehaves", "then": "The game draws an arbitrary one instead."})
    return demand.problem(fault)

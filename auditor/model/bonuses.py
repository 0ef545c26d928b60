"""Stat bonuses such as `damageBonus`: a polynomial in each of some stats, or a script."""

from dataclasses import dataclass

from auditor.model.reading import as_float32, in_read_order
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.scalars import as_bool

_STAT_TERMS = (
    *("strength", "psi", "psiSkill", "psiStrength", "throwing", "bravery", "firing", "health", "mana", "tu"),
    *("reactions", "stamina", "melee", "strengthMelee", "strengthThrowing", "firingReactions"),
)
_POOLS = ("health", "mana", "tu", "energy", "morale", "stun")
# In the order that the engine adds them up, which matters because it truncates after each.
TERMS = (
    *("flatOne", "flatHundred"),
    *_STAT_TERMS,
    *(f"{term}Scaled" for term in _STAT_TERMS),
    *("rank", "rankUnified", "fatalWounds"),
    *(f"{pool}Current" for pool in _POOLS),
    *(f"{pool}Normalized" for pool in _POOLS),
    "energyRegen",
)
MAX_DEGREE = 4


@dataclass(frozen=True)
class Bonus:
    """`terms` pairs a name from `TERMS` with the factors of its first, second, third and fourth power."""

    terms: tuple[tuple[str, tuple[float, ...]], ...] = ()
    script: Scalar | None = None


NO_BONUS = Bonus()


def plain_bonus(term: str) -> Bonus:
    """The bonus that is just one term, such as a stat."""
    return Bonus(((term, (1.0,)),))


STRENGTH_BONUS = plain_bonus("strength")


def bonus_at(entry: Entry, path: tuple[str, ...], default: Bonus) -> Bonus:
    """A stat bonus of an entry, after all its definitions."""
    bonus = default
    for layer in entry.layers:
        # `skillApplied` is the older way to write this one.
        if path == ("meleeMultiplier",) and (applied := as_bool(layer.get("skillApplied"))) is not None:
            bonus = plain_bonus("melee" if applied else "flatHundred")
        bonus = read_bonus(layer.get(*path), bonus)
    return bonus


def read_bonus(node: Node | None, earlier: Bonus) -> Bonus:
    """A new bonus replaces the earlier one whole."""
    if isinstance(node, Scalar) and not node.is_null:
        return Bonus(script=node)
    if not isinstance(node, Map):
        return earlier
    written = in_read_order(node, TERMS)
    return Bonus(tuple((term, _factors(written[term])) for term in TERMS if term in written))


def _factors(node: Node) -> tuple[float, ...]:
    factors = node.items[:MAX_DEGREE] if isinstance(node, Seq) else [node]
    return tuple(as_float32(factor) or 0.0 for factor in factors)

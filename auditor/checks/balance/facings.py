"""Armors whose front and rear look swapped."""

from collections import defaultdict
from collections.abc import Iterator

from auditor.checks.balance.families import id_words
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.model.armors import Armor
from auditor.ruleset.reading import integer, is_known
from auditor.syntax.problems import Problem, reported, unset

_CLEARLY = 1.25  # times the front


@rule("rear-tougher-than-front", rests_on=unset("frontArmor") + reported("slipped-digit"))
def rear_tougher_than_front(audit: Audit) -> Iterator[Problem]:
    copies: dict[tuple[str, int, int], list[Armor]] = defaultdict(list)
    families: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for armor in audit.model.armors.values():
        if armor.rear_armor > armor.front_armor and is_known(armor.entry, "frontArmor"):
            copies[armor.place("rearArmor").source.mod, armor.front_armor, armor.rear_armor].append(armor)
            families[id_words(armor.id)[0]].add((armor.front_armor, armor.rear_armor))
    for armor, *others in copies.values():
        # Where relatives have it too with values of their own, it is the shape of the creature.
        is_shape = len(families[id_words(armor.id)[0]]) > 1 or _always_was(armor)
        has_shell = armor.under_armor < armor.side_armor == armor.rear_armor
        if armor.rear_armor >= _CLEARLY * armor.front_armor and not (is_shape or has_shell):
            yield _problem(armor, others)


def _always_was(armor: Armor) -> bool:
    """Whether an earlier definition had other values, and a tougher rear too."""
    earlier = ((integer(layer, "frontArmor"), integer(layer, "rearArmor")) for layer in armor.entry.layers)
    return any(0 < front < rear and (front, rear) != (armor.front_armor, armor.rear_armor) for front, rear in earlier)


def _problem(armor: Armor, copies: list[Armor]) -> Problem:
    message = (
        f"`{armor.id}` has {armor.rear_armor} armor at the rear, but only {armor.front_armor} in front."
        f" Its sides have {armor.side_armor}."
    )
    related = (
        (armor.place("frontArmor"), "the front"),
        *((other.place("rearArmor"), f"so has `{other.id}`") for other in copies),
    )
    gap = armor.rear_armor - armor.front_armor
    return Problem(armor.place("rearArmor"), message, armor.entry, related=related, magnitude=gap)

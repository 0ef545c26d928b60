"""An entry's variants: the entries that have the most in common with it."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from auditor.checks.balance.families import id_words
from auditor.checks.balance.slips.sheets import Sheet
from auditor.model.items import Item
from auditor.model.model import Model
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.scalars import as_int

_MOST_VARIANTS = 6
_MOST_TRIED = 40
_LIST_START = 8  # enough values to tell lists apart
_COMMONPLACE = 100  # what more entries than this have in common does not make them variants


class Variant(NamedTuple):
    sheet: Sheet
    likeness: float  # the share of the entry's traits that it has too


class Likeness:
    """Among the entries of one section."""

    def __init__(self, model: Model, sheets: Sequence[Sheet]) -> None:
        ties = _ties(model, sheets)
        self._traits = {sheet: {*_traits(sheet), *ties.get(sheet.rule.id, ())} for sheet in sheets}
        self._having: dict[Hashable, list[Sheet]] = defaultdict(list)
        for sheet, traits in self._traits.items():
            for trait in traits:
                self._having[trait].append(sheet)
        self._position = {sheet: position for position, sheet in enumerate(sheets)}

    def variants(self, sheet: Sheet, key: str) -> list[Variant]:
        """The nearest first, each with a number of its own for this key and role. That number has no say in it."""
        number = sheet.numbers[key]
        traits = self._traits[sheet] - {(key, str(number.value))}
        telling = (others for trait in traits if len(others := self._having[trait]) <= _COMMONPLACE)
        shared = Counter(chain.from_iterable(telling))
        comparable = [other for other in shared if key in other.numbers and other.numbers[key].role == number.role]
        comparable.sort(key=lambda other: (-shared[other], self._position[other]))
        by_node: dict[Node, Sheet] = {}
        for other in comparable[:_MOST_TRIED]:
            if other.numbers[key].node is not number.node:
                by_node.setdefault(other.numbers[key].node, other)
        nearest = list(by_node.values())[:_MOST_VARIANTS]
        return [Variant(other, len(traits & self._traits[other]) / len(traits)) for other in nearest]


def replaced_value(sheet: Sheet, key: str) -> tuple[int, Node] | None:
    """What the key was before, in an earlier definition or in a `refNode`."""
    own = sheet.numbers[key].node
    for layer in reversed(sheet.rule.entry.layers):
        node = layer.get(*key.split("."))
        if node and node is not own and (value := as_int(node) or 0) > 0:
            return value, node
    return None


def _traits(sheet: Sheet) -> list[Hashable]:
    """Each key with its value, and the words and beginnings of the id."""
    words = id_words(sheet.rule.id)
    traits: list[Hashable] = [*words, *(words[:length] for length in range(1, len(words) + 1))]
    for key, node in sheet.rule.entry.merged.by_key.items():
        if type(node) is Scalar:
            traits.append((key, node.text))
        elif type(node) is Seq:
            traits.append((key, *[each.text for each in node.items[:_LIST_START] if type(each) is Scalar]))
        elif type(node) is Map:
            traits += [(f"{key}.{name}", each.text) for name, each in node.by_key.items() if type(each) is Scalar]
    return traits


def _ties(model: Model, sheets: Sequence[Sheet]) -> dict[str, list[Hashable]]:
    """Traits that other entries give: the weapons that take a clip, the races that wear an armor."""
    ties = defaultdict(list)
    for name, tie in _each_tie(model, sheets):
        ties[name].append(tie)
    return ties


def _each_tie(model: Model, sheets: Sequence[Sheet]) -> Iterator[tuple[str, Hashable]]:
    for rule in (sheet.rule for sheet in sheets):
        if isinstance(rule, Item):
            yield from ((ammo, ("ammo of", rule.id)) for slot in rule.ammo for ammo in slot)
    if sheets[0].rule.entry.section == "armors":
        yield from ((unit.armor, ("worn by", unit.race)) for unit in model.units.values())

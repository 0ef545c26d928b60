"""Real keys on an item that never reads them, by the `x-read-by` and `x-read-from` annotations in its schema."""

from collections.abc import Iterator

from auditor.checks.causes import wrong_everywhere
from auditor.checks.context import Audit, check
from auditor.loading.nodes import Node, Scalar, Seq
from auditor.loading.problems import Problem
from auditor.loading.shapes import entry_shapes
from auditor.model.attacks import modes_of
from auditor.model.items import NO_FUSE, BattleType, Item

_KINDS = (
    *("an item with no battle type", "a firearm", "ammo", "a melee weapon", "a grenade", "a proximity grenade"),
    *("a medikit", "a scanner", "a mind probe", "a psi amp", "a flare", "a corpse"),
)
# With `ignoreAmmoPower` these come from the weapon after all.
_POWER_KEYS = ("power", "damageBonus")

Verdict = tuple[Node, tuple[Item, str] | None]


def _annotated(annotation: str) -> dict[str, list[int]]:
    keys = entry_shapes()["items"].properties
    return {key: shape.schema[annotation] for key, shape in keys.items() if annotation in shape.schema}


def _says_nothing(value: Node) -> bool:
    """Switching off what is not read anyway misleads nobody."""
    if isinstance(value, Scalar):
        return value.is_null or value.text in ("0", "0.0", "-1", "false")
    return isinstance(value, Seq) and not value.items


def _fed_by_clips(item: Item) -> bool:
    """Whether every shot of a firearm comes from a clip, and the item itself never goes off."""
    shots = [mode for mode in modes_of(item) if mode.ranged]
    return bool(shots) and all(item.ammo_for(mode) for mode in shots) and item.fuse_type == NO_FUSE


@check
def key_for_other_item_type(audit: Audit) -> Iterator[Problem]:
    readers = _annotated("x-read-by")

    def verdicts() -> Iterator[Verdict]:
        for item in audit.model.items.values():
            known = item.entry.whole and 0 <= item.battle_type < len(_KINDS)
            for key, value in item.entry.merged.pairs:
                if key.text in readers and not _says_nothing(value):
                    yield key, (item, key.text) if known and item.battle_type not in readers[key.text] else None

    untyped: set[Item] = set()
    for key, (item, name) in wrong_everywhere(verdicts()):
        if item.battle_type == BattleType.NONE:
            if item in untyped:
                continue  # one missing `battleType` is one finding
            untyped.add(item)
        message = f"The game does not read `{name}` on `{item.id}`, which is {_KINDS[item.battle_type]}."
        if len(kinds := [_KINDS[number] for number in readers[name]]) <= 2:
            message += f" It belongs on {' or '.join(kinds)}."
        yield Problem("key-for-other-item-type", key, message, entry=item.entry)


@check
def ammo_key_on_weapon(audit: Audit) -> Iterator[Problem]:
    from_ammo = _annotated("x-read-from")

    def verdicts() -> Iterator[Verdict]:
        for item in audit.model.items.values():
            fed = item.entry.whole and any(item.ammo) and _fed_by_clips(item)
            for key, value in item.entry.merged.pairs:
                if key.text in from_ammo and not _says_nothing(value):
                    read = not fed or (item.ignore_ammo_power and key.text in _POWER_KEYS)
                    yield key, None if read else (item, key.text)

    for key, (item, name) in wrong_everywhere(verdicts()):
        message = f"`{item.id}` fires clips, and the game reads `{name}` from the clip, not from the weapon."
        yield Problem("ammo-key-on-weapon", key, message, entry=item.entry)

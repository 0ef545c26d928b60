"""How weapons, clips and vehicles fit together."""

from collections.abc import Iterator

from auditor.checks.patches import is_template
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import rule
from auditor.model.actions import SELF_AMMO, Mode
from auditor.model.items import BattleType, Item
from auditor.model.reading import as_name
from auditor.ruleset.reading import is_known
from auditor.syntax.nodes import Node, Scalar, pairs_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_bool, as_int, as_text

# Keys that put an item to use without a weapon to load it into.
_OTHER_USES = ("clip", "launcher", "ammoItem", "weaponOrAmmo", "selfDestructItem", "spawnItem", "alienFuel")


def _has_no_rounds(item: Item) -> bool:
    return item.clip_size == 0 and is_known(item.entry, "clipSize")


def _unfed_modes(item: Item) -> dict[Mode, int]:
    """Those whose slot takes no ammo. The game asks this of every mode, even of one that the weapon does not offer."""
    slots = {mode: item.modes[mode].ammo_slot for mode in (Mode.AIMED, Mode.SNAP, Mode.AUTO, Mode.MELEE)}
    return {mode: slot for mode, slot in slots.items() if slot != SELF_AMMO and not item.ammo[slot]}


def _is_vehicle(audit: Audit, item: Item) -> bool:
    return item.fixed_weapon and item.id in audit.model.units


@rule("weapon-without-ammo")
def weapon_without_ammo(audit: Audit) -> Iterator[Problem]:
    yield from _unfed_weapons(audit)
    yield from _special_weapons_without_rounds(audit)


def _unfed_weapons(audit: Audit) -> Iterator[Problem]:
    for item in audit.model.items.values():
        if not (item.is_weapon and item.entry.whole and _has_no_rounds(item) and (unfed := _unfed_modes(item))):
            continue
        if isinstance(item.entry.get("compatibleAmmo"), Scalar):
            continue  # a wrong type, which is reported as such
        mode, slot = next(iter(unfed.items()))
        lack = f"ammo in slot {slot}, which its {mode} mode uses" if any(item.ammo) else "`compatibleAmmo`"
        node = item.entry.get("clipSize") or item.entry.names[0]
        message = f"`{item.id}` has no `clipSize` of its own and no {lack}."
        yield Problem(node, message, item.entry, related=changed_later(node, item.entry))


def _special_weapons_without_rounds(audit: Audit) -> Iterator[Problem]:
    for soldier in audit.ruleset.entries("soldiers").values():
        name = soldier.place("specialWeapon")
        item = audit.model.items.get(as_name(soldier.get("specialWeapon")) or "")
        if item and item.is_weapon and _has_no_rounds(item) and not _unfed_modes(item):
            message = f"`{item.id}` is the special weapon of `{soldier.id}`, so it needs a `clipSize` of its own."
            yield Problem(name, message, soldier, related=changed_later(name, item.entry))


@rule("bad-vehicle-ammo")
def bad_vehicle_ammo(audit: Audit) -> Iterator[Problem]:
    for item in audit.model.items.values():
        if _is_vehicle(audit, item) and (fault := _vehicle_fault(audit, item)):
            place, complaint = fault
            node = item.place(place)
            involved = [audit.model.items[name].entry for name in (item.id, *item.ammo[0]) if name in audit.model.items]
            related = changed_later(node, *involved)
            yield Problem(node, f"The vehicle `{item.id}` {complaint}.", item.entry, related=related)


def _vehicle_fault(audit: Audit, vehicle: Item) -> tuple[str, str] | None:
    slot = as_int(vehicle.entry.get("vehicleFixedAmmoSlot")) or 0
    if slot not in (0, -1):
        return "vehicleFixedAmmoSlot", f"has `vehicleFixedAmmoSlot: {slot}`; only 0 and -1 are allowed"
    if slot == -1 or not vehicle.ammo[0]:
        return None
    if len(vehicle.ammo[0]) > 1:
        return "ammo.0", f"takes {len(vehicle.ammo[0])} kinds of ammo; only one is allowed"
    ammo = audit.model.items.get(vehicle.ammo[0][0])
    if ammo and ammo.clip_size > 0 and vehicle.clip_size > 0 and vehicle.clip_size % ammo.clip_size:
        return (
            "clipSize",
            f"holds {vehicle.clip_size} rounds, which is no multiple of the {ammo.clip_size} in `{ammo.id}`",
        )
    return None


@rule("recovered-as-live-alien")
def recovered_as_live_alien(audit: Audit) -> Iterator[Problem]:
    items = audit.ruleset.entries("items")
    for item in items.values():
        for name, _ in pairs_of(item.get("recoveryTransformations")):
            product = items.get(name.text)
            if product and as_bool(product.get("liveAlien")):
                message = f"`{item.id}` is recovered as `{name.text}`, but that is a live alien."
                related = ((product.place("liveAlien"), "it is made a live alien here"),)
                yield Problem(name, message, item, related=related)


@rule("unused-ammo")
def unused_ammo(audit: Audit) -> Iterator[Problem]:
    items = audit.model.items.values()
    used = {name for weapon in items for slot in weapon.ammo for name in slot}
    used.update(use.node.text for use in audit.references if use.key in _OTHER_USES and isinstance(use.node, Scalar))
    # A name that should have been a list is reported as a wrong type.
    used.update(as_text(weapon.entry.merged.by_key.get("compatibleAmmo")) or "" for weapon in items)
    for item in items:
        entry = item.entry
        loose = item.battle_type == BattleType.AMMO and item.id not in used and (item.power > 0 or item.clip_size > 0)
        if loose and not audit.ruleset.might_mention(item.id) and not is_template(audit, entry):
            message = f"`{item.id}` is ammo, but no weapon has it in `compatibleAmmo`."
            yield Problem(entry.names[0], message, entry)


@rule("empty-clip", rests_on=unset("clipSize"))
def empty_clip(audit: Audit) -> Iterator[Problem]:
    for attack in audit.model.attacks:
        clip, weapon = attack.ammo, attack.weapon
        # The game itself fills a vehicle's ammo, whatever the clip holds.
        if clip is weapon or not _has_no_rounds(clip) or _is_vehicle(audit, weapon):
            continue
        if as_int(_spend_per_shot(weapon, attack.mode)) != 0:
            node = clip.entry.get("clipSize") or clip.entry.names[0]
            message = f"`{clip.id}` is ammo with no `clipSize`, so it is always empty."
            related = ((weapon.place(f"ammo.{attack.fire_mode.ammo_slot}"), f"`{weapon.id}` takes it"),)
            yield Problem(node, message, clip.entry, related=related)


def _spend_per_shot(weapon: Item, mode: Mode) -> Node | None:
    return weapon.entry.get(f"conf{mode.title()}", "spendPerShot")


@rule("shot-bigger-than-clip")
def shot_bigger_than_clip(audit: Audit) -> Iterator[Problem]:
    fitting: dict[tuple[Item, Mode], list[int]] = {}
    for attack in audit.model.attacks:
        if attack.fire_mode.ammo_slot != SELF_AMMO and attack.weapon.entry.whole:
            fitting.setdefault((attack.weapon, attack.mode), []).append(attack.ammo.clip_size)
    for (weapon, mode), sizes in fitting.items():
        node = _spend_per_shot(weapon, mode)
        spent = as_int(node) or 0
        if node and all(0 < size < spent for size in sizes):
            message = f"Each {mode} shot of `{weapon.id}` takes {spent} rounds, but a clip holds at most {max(sizes)}."
            yield Problem(node, message, weapon.entry)

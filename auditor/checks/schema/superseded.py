"""Names that are still written under one key of an entry, although a later value of another key has replaced them."""

from collections.abc import Iterator

from auditor.checks.units.corpses import CORPSE_KEYS, corpses_of
from auditor.lint.audit import Audit
from auditor.lint.places import wrong_everywhere
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Node, scalars_of


def superseded_names(audit: Audit) -> set[Node]:
    """The game never looks these up, so it does no harm if they refer to nothing."""
    return {name for name, _ in wrong_everywhere((name, None if kept else True) for name, kept in _names(audit))}


def _names(audit: Audit) -> Iterator[tuple[Node, bool]]:
    for item in audit.model.items.values():
        if "ammo" in item.entry.merged.by_key:
            lists = item.entry.get("compatibleAmmo"), item.entry.get("ammo", "0", "compatibleAmmo")
            yield from ((name, name.text in item.ammo[0]) for names in lists for name in scalars_of(names))
        else:
            yield from ((name, True) for name in scalars_of(item.entry.merged.by_key.get("compatibleAmmo")))
    for unit in audit.model.units.values():
        for name in scalars_of(unit.entry.get("builtInWeapons")):
            yield name, any(name.text in weapons for weapons in unit.built_in_weapon_sets)
    for armor in audit.ruleset.entries("armors").values():
        kept = [*corpses_of(armor), _own_geoscape_corpse(armor)]
        names = (*scalars_of(armor.get("corpseBattle")), armor.get("corpseItem"), armor.get("corpseGeo"))
        yield from ((name, name in kept) for name in names if name)


def _own_geoscape_corpse(armor: Entry) -> Node | None:
    """A later corpse for the battle takes the place of `corpseGeo` too."""
    for layer in reversed(armor.layers):
        if not layer.by_key.keys().isdisjoint(("corpseGeo", *CORPSE_KEYS)):
            return layer.by_key.get("corpseGeo")
    return None

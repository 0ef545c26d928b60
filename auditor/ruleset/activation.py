"""Which mods the game can have switched on together. Mirrors `Options::refreshMods` and `ModInfo::canActivate`."""

from collections.abc import Sequence

from auditor.ruleset.mods import Mod


def why_not_together(mods: Sequence[Mod]) -> str | None:
    """The player picks one master, which brings its own masters along, and then mods made for that very master."""
    by_id = {mod.id: mod for mod in mods}
    bases = [mod.id for mod in mods if mod.master is None]
    if len(bases) > 1:
        return f"These mods build on different games, {bases[0]} and {bases[1]}."
    masters = [mod for mod in mods if mod.is_master]
    brought = {name for mod in masters for name in _masters_of(mod, by_id)}
    picked = [mod for mod in masters if mod.id not in brought]
    # A master that is missing may build on any other.
    known = [mod for mod in picked if all(name in by_id for name in _masters_of(mod, by_id))]
    if len(known) > 1:
        return (
            f"The game loads one master at a time, and neither of {known[0].id} and {known[1].id} builds on the other."
        )
    submods = [mod for mod in mods if mod.id not in brought and _names_a_master(mod, by_id)]
    for mod in submods:
        in_use = next((each.id for each in picked if mod.master in brought), submods[0].master)
        if mod.master != in_use:
            return f"{mod.id} is made for {mod.master}, so the game does not load it while the master is {in_use}."
    return None


def _names_a_master(mod: Mod, by_id: dict[str, Mod]) -> bool:
    """The other cases have findings of their own."""
    if mod.is_master or mod.master == "*" or mod.metadata is None or mod.metadata.broken:
        return False
    return mod.master not in by_id or by_id[mod.master].is_master


def _masters_of(mod: Mod, by_id: dict[str, Mod]) -> list[str]:
    names: list[str] = []
    name = mod.master
    while name and name != "*" and name not in names:
        names.append(name)
        name = by_id[name].master if name in by_id else None
    return names

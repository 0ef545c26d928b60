"""What the player has on the first day, at any difficulty. After `Mod::newSave` and `Base::load`."""

from auditor.campaign.economy import mounted
from auditor.campaign.graph import Facts, Setting, Timing, Way
from auditor.campaign.reading import named, under
from auditor.campaign.research import By, finishing
from auditor.campaign.soldiers import soldier_as_written
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Map, Node, maps_of

_KEYS = [f"startingBase{level}" for level in ("", "Beginner", "Experienced", "Veteran", "Genius", "Superhuman")]


def starting_bases(ruleset: Ruleset) -> dict[str, Map]:
    return {key: base for key in _KEYS if isinstance(base := ruleset.settings.get(key), Map)}


def starting_ways(ruleset: Ruleset) -> list[Way]:
    ways = []
    for key, base in starting_bases(ruleset).items():
        owner = Setting(key, key)
        ways.append(Way("in the starting base", owner, {}, _contents(ruleset, base), Timing.AT_ONCE))
        under_way = finishing(ruleset, _each("research", base.get("research"), "project"), By.LABORATORY)
        under_way |= _each("manufacture", base.get("productions"), "item")
        under_way |= _each("manufactureShortcut", base.get("productions"), "item")
        ways.append(Way("under way in the starting base", owner, {}, under_way))
    if rubble := under("facilities", ruleset.settings, "destroyedFacility"):
        ways.append(
            Way("left when a facility is destroyed", Setting("destroyedFacility", "destroyedFacility"), {}, rubble)
        )
    return ways


def _each(kind: str, blocks: Node | None, key: str) -> Facts:
    return {fact: node for block in maps_of(blocks) for fact, node in under(kind, block, key).items()}


def _contents(ruleset: Ruleset, base: Map) -> Facts:
    transfers = maps_of(base.get("transfers"))
    gives = under("items", base, "items") | _each("items", base.get("transfers"), "itemId")
    gives |= _each("facilities", base.get("facilities"), "type") | _recruits(ruleset, base.get("randomSoldiers"))
    for craft in [*maps_of(base.get("crafts")), *(transfer.get("craft") for transfer in transfers)]:
        if isinstance(craft, Map):
            gives |= under("crafts", craft, "type") | under("items", craft, "items")
            gives |= mounted(ruleset, _each("craftWeapons", craft.get("weapons"), "type"), "launcher", "clip")
            gives |= _vehicles(ruleset, _each("items", craft.get("vehicles"), "type"))
    for soldier in [*maps_of(base.get("soldiers")), *(transfer.get("soldier") for transfer in transfers)]:
        if isinstance(soldier, Map):
            first_type: Facts = {("soldiers", name): soldier for name in list(ruleset.entries("soldiers"))[:1]}
            gives |= (under("soldiers", soldier, "type") or first_type) | soldier_as_written(ruleset, soldier)
    return gives


def _vehicles(ruleset: Ruleset, vehicles: Facts) -> Facts:
    """A vehicle comes loaded."""
    gives = dict(vehicles)
    for _, name in vehicles:
        if item := ruleset.entries("items").get(name):
            gives |= under("items", item, "compatibleAmmo")
    return gives


def _recruits(ruleset: Ruleset, wanted: Node | None) -> Facts:
    """A plain number draws from every type that requires no research, with or without a price."""
    if wanted is None or isinstance(wanted, Map):
        return named("soldiers", wanted)
    types = ruleset.entries("soldiers").values()
    return {("soldiers", soldier.id): wanted for soldier in types if not under("research", soldier, "requires")}

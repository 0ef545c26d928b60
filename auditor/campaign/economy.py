"""What the player buys, makes and builds. Money, space and staff are taken to be there."""

from auditor.campaign.graph import FUNCTION, PRISON, Facts, Timing, Way, one_of
from auditor.campaign.reading import itself, named, requirements, text, under
from auditor.campaign.soldiers import soldier_as_written
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import Map, Seq, items_of, pairs_of
from auditor.syntax.scalars import as_int

BOUGHT = "bought"


def purchase_ways(ruleset: Ruleset) -> list[Way]:
    """After `PurchaseState`."""
    ways = []
    for section in ("items", "crafts", "soldiers"):
        for entry in ruleset.entries(section).values():
            if integer(entry, "costBuy") != 0:
                needs = under("research", entry, "requires", "requiresBuy")
                needs |= under(FUNCTION, entry, "requiresBuyBaseFunc")
                ways.append(Way(BOUGHT, entry, needs, {(section, entry.id): entry.place("costBuy")}))
    return ways


def manufacture_ways(ruleset: Ruleset) -> list[Way]:
    """After `Production::step`."""
    ways = []
    projects = ruleset.entries("manufacture")
    for project in projects.values():
        needs = requirements(project) | materials(ruleset, project)
        ways.append(Way("offered in the workshop", project, needs, itself(project)))
        ways.append(Way("made by the project {}", project, itself(project), products(ruleset, project)))
    for shortcut in ruleset.entries("manufactureShortcut").values():
        original = projects.get(text(shortcut, "startFrom"))
        needs = _shortcut_needs(ruleset, shortcut, original) if original else {}
        ways.append(Way("offered in the workshop", shortcut, needs, itself(shortcut)))
        if original:
            ways.append(Way("made by the project {}", shortcut, itself(shortcut), products(ruleset, original)))
    return ways


def materials(ruleset: Ruleset, project: Entry) -> Facts:
    items, crafts = ruleset.entries("items"), ruleset.entries("crafts")
    return {
        ("crafts" if name in crafts and name not in items else "items", name): node
        for (_, name), node in under("items", project, "requiredItems").items()
    }


def products(ruleset: Ruleset, project: Entry) -> Facts:
    kind = "crafts" if text(project, "category") == "STR_CRAFT" else "items"
    gives = under(kind, project, "producedItems")
    if not any(_replaces(layer.by_key.get("producedItems")) for layer in project.layers):
        gives |= itself(project, kind)  # the default, to which `!add` adds
    for outcome in items_of(project.get("randomProducedItems")):
        weight, made, *_ = *items_of(outcome), None, None
        if as_int(weight) != 0:
            gives |= named("items", made)
    if "spawnedPersonType" in project.merged.by_key:
        gives |= under("soldiers", project, "spawnedPersonType")
        gives |= soldier_as_written(ruleset, project.get("spawnedSoldier"))
    return gives | under("events", project, "events")


def _replaces(value: object) -> bool:
    return isinstance(value, Map | Seq) and value.tag not in ("!add", "!remove")


def _shortcut_needs(ruleset: Ruleset, shortcut: Entry, project: Entry) -> Facts:
    """After `RuleManufacture::breakDown`: some parts give way to what they are made of."""
    projects = ruleset.entries("manufacture")
    parts = {name: projects[name] for _, name in under("items", shortcut, "breakDownItems") if name in projects}
    needs = requirements(project) | materials(ruleset, project)
    while part := next((parts.pop(name) for name in parts if ("items", name) in needs), None):
        needs |= materials(ruleset, part)
        if flag(shortcut, "breakDownRequires"):
            needs |= under("research", part, "requires")
        if flag(shortcut, "breakDownRequiresBaseFunc", default=True):
            needs |= under(FUNCTION, part, "requiresBaseFunc")
    broken_down = under("items", shortcut, "breakDownItems")
    return {fact: node for fact, node in needs.items() if fact not in broken_down}


def facility_ways(ruleset: Ruleset) -> list[Way]:
    """After `BuildFacilitiesState`, `PlaceFacilityState` and `PlaceLiftState`."""
    ways: list[Way] = []
    facilities = ruleset.entries("facilities").values()
    open_to_any: Facts = {}
    for facility in facilities:
        open_to_any |= itself(facility) if flag(facility, "canBeBuiltOver") else {}
    for facility in facilities:
        if flag(facility, "lift") and not flag(facility, "upgradeOnly"):
            needs = under("research", facility, "requires")
        else:
            needs = requirements(facility) | _parts(facility, "build")
        if flag(facility, "upgradeOnly"):
            needs |= one_of(under("facilities", facility, "buildOverFacilities") | open_to_any)
        ways.append(Way("built", facility, needs, itself(facility)))
        provides = under(FUNCTION, facility, "provideBaseFunc")
        if integer(facility, "aliens") > 0:
            provides[PRISON, str(integer(facility, "prisonType"))] = facility.place("aliens")
        ways.append(Way("provided by the facility {}", facility, itself(facility), provides, Timing.AT_ONCE))
        remains = under("facilities", facility, "leavesBehindOnSell", "destroyedFacility") | _parts(facility, "refund")
        ways.append(Way("left behind by the facility {}", facility, itself(facility), remains))
    for section in ("countries", "regions"):
        for place in ruleset.entries(section).values():
            if provides := under(FUNCTION, place, "provideBaseFunc"):
                ways.append(Way("provided to a base in {}", place, {}, provides, Timing.AT_ONCE))
    return ways


def _parts(facility: Entry, key: str) -> Facts:
    parts = pairs_of(facility.get("buildCostItems"))
    return {
        ("items", name.text): name for name, amounts in parts if isinstance(amounts, Map) and integer(amounts, key) > 0
    }


def craft_ways(ruleset: Ruleset) -> list[Way]:
    """After `CraftWeaponsState` and `Craft::unload`."""
    ways = []
    for craft in ruleset.entries("crafts").values():
        if fixed := under("craftWeapons", craft, "fixedWeapons"):
            ways.append(Way("fixed to the craft {}", craft, itself(craft), mounted(ruleset, fixed, "launcher")))
    for weapon in ruleset.entries("craftWeapons").values():
        clip = ruleset.entries("items").get(text(weapon, "clip"))
        needs = under("items", weapon, "launcher") | (under("research", clip, "requires") if clip else {})
        ways.append(Way("mounted on a craft", weapon, needs, itself(weapon)))
    return ways


def mounted(ruleset: Ruleset, weapons: Facts, *keys: str) -> Facts:
    """Weapons that come on a craft, and the items under `keys` that they leave in the stores when taken off."""
    gives = dict(weapons)
    for (_, name), node in weapons.items():
        if weapon := ruleset.entries("craftWeapons").get(name):
            gives |= dict.fromkeys(under("items", weapon, *keys), node)
    return gives

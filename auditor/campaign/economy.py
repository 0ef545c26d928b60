"""What the player buys, makes and builds. Money, space and staff are taken to be there."""

from auditor.campaign.graph import FUNCTION, NEVER, PRISON, Facts, Timing, Way, one_of, usual_wait
from auditor.campaign.reading import itself, named, requirements, text, under
from auditor.campaign.soldiers import soldier_as_written
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import Map, Node, Seq, items_of, pairs_of
from auditor.syntax.scalars import as_int

BOUGHT, BUILT = "bought", "built"

_NOTHING_TO_UPGRADE = "it is `upgradeOnly`, but has no `buildOverFacilities`, and no facility has `canBeBuiltOver`"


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
        ways += _product_ways(ruleset, project, project)
    for shortcut in ruleset.entries("manufactureShortcut").values():
        original = projects.get(text(shortcut, "startFrom"))
        needs = _shortcut_needs(ruleset, shortcut, original) if original else {}
        ways.append(Way("offered in the workshop", shortcut, needs, itself(shortcut)))
        if original:
            ways += _product_ways(ruleset, shortcut, original)
    return ways


def materials(ruleset: Ruleset, project: Entry) -> Facts:
    items, crafts = ruleset.entries("items"), ruleset.entries("crafts")
    return {
        ("crafts" if name in crafts and name not in items else "items", name): node
        for (_, name), node in under("items", project, "requiredItems").items()
    }


def _product_ways(ruleset: Ruleset, owner: Entry, project: Entry) -> list[Way]:
    """`owner` is the project, or a shortcut that starts from it."""
    ways = [Way("made by the project {}", owner, itself(owner), _sure_products(ruleset, project))]
    if outcomes := random_products(project):
        by_wait: dict[int, Facts] = {}
        for chance, made in outcomes:
            by_wait.setdefault(usual_wait(chance), {}).update(named("items", made))
        for wait, gives in by_wait.items():
            ways.append(Way("made with luck by the project {}", owner, itself(owner), gives, wait=wait))
    return ways


def random_products(project: Entry) -> list[tuple[float, Node]]:
    """Each block of `randomProducedItems` that can be drawn, with its chance."""
    rows = (row for row in map(items_of, items_of(project.get("randomProducedItems"))) if len(row) == 2)
    weighted = [(weight, made) for written, made in rows if (weight := as_int(written) or 0) > 0]
    total = sum(weight for weight, _ in weighted)
    return [(weight / total, made) for weight, made in weighted]


def _sure_products(ruleset: Ruleset, project: Entry) -> Facts:
    kind = "crafts" if text(project, "category") == "STR_CRAFT" else "items"
    gives = under(kind, project, "producedItems")
    if not any(_replaces(layer.by_key.get("producedItems")) for layer in project.layers):
        gives |= itself(project, kind)  # the default, to which `!add` adds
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
            no_ground: Facts = {(NEVER, _NOTHING_TO_UPGRADE): facility.place("upgradeOnly")}
            needs |= one_of(under("facilities", facility, "buildOverFacilities") | open_to_any) or no_ground
        ways.append(Way(BUILT, facility, needs, itself(facility)))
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
    slots = _weapon_types(ruleset)
    for weapon in ruleset.entries("craftWeapons").values():
        clip = ruleset.entries("items").get(text(weapon, "clip"))
        needs = under("items", weapon, "launcher") | (under("research", clip, "requires") if clip else {})
        if (kind := integer(weapon, "weaponType")) not in slots:
            needs[NEVER, f"no craft has a slot for the `weaponType` {kind}"] = weapon.place("weaponType")
        ways.append(Way("mounted on a craft", weapon, needs, itself(weapon)))
    return ways


def _weapon_types(ruleset: Ruleset) -> set[int | None]:
    """Those that some slot may take. Each definition of a craft sets only the slots that it lists; the default is 0."""
    layers = (layer for craft in ruleset.entries("crafts").values() for layer in craft.layers)
    slots = (slot for layer in layers for slot in items_of(layer.get("weaponTypes")))
    return {0} | {as_int(kind) for slot in slots for kind in items_of(slot) or [slot]}


def mounted(ruleset: Ruleset, weapons: Facts, *keys: str) -> Facts:
    """Weapons that come on a craft, and the items under `keys` that they leave in the stores when taken off."""
    gives = dict(weapons)
    for (_, name), node in weapons.items():
        if weapon := ruleset.entries("craftWeapons").get(name):
            gives |= dict.fromkeys(under("items", weapon, *keys), node)
    return gives

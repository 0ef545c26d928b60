"""Shorthand for the tests of the rules on items, armors and units."""

from tests.support import lint

RIFLE = "battleType: 1, tuSnap: 25, accuracySnap: 60"
LASER = f"{RIFLE}, clipSize: -1, damageType: 4, power: 40"
CLIP = "battleType: 2, clipSize: 10, damageType: 1, power: 30"
BODY = "corpseBattle: [CORPSE], loftempsSet: [3]"


def section(name, **entries):
    """A section from the keys of each entry, as they stand between braces."""
    return f"{name}:\n" + "".join(f"  - {{type: {entry}, {keys}}}\n" for entry, keys in entries.items())


def items(**entries):
    return section("items", **entries)


def armors(**entries):
    """Armors that the game would load, with their corpse."""
    return items(CORPSE="battleType: 11") + section("armors", **{n: f"{BODY}, {k}" for n, k in entries.items()})


def without_master(own):
    return {"metadata.yml": "id: example\nmaster: absent", "example.rul": own}


def errors(files):
    return [found.rule for found in lint(files) if found.severity == "error"]


def entries(files, rule):
    return [found.entry for found in lint(files, rule)]

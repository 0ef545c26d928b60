"""A made-up battle with all its files, from which a test breaks one."""

import struct

from ruamel.yaml import YAML

from tests.support import lint

RULES = """
terrains:
  - name: QUARRY
    script: QUARRY_SCRIPT
    mapDataSets: [BLANKS, GRAVEL]
    mapBlocks:
      - {name: QUARRY00, groups: 1}
      - {name: QUARRY01}
mapScripts:
  - type: QUARRY_SCRIPT
    commands: [{type: addCraft}, {type: fillArea}]
alienDeployments:
  - type: STR_QUARRY_RAID
    width: 30
    length: 30
    height: 3
    terrains: [QUARRY]
    race: STR_MOLES
    finalDestination: true
    data:
      - {alienRank: 0, lowQty: 1, highQty: 1, itemSets: [[]]}
      - {alienRank: 1, lowQty: 1, highQty: 1, itemSets: [[]]}
alienRaces:
  - {id: STR_MOLES, members: [STR_MOLE, STR_DIGGER]}
units:
  - {type: STR_MOLE, armor: STR_FUR}
  - {type: STR_DIGGER, armor: STR_PLATES}
armors:
  - {type: STR_FUR, corpseBattle: [STR_PELT], loftempsSet: [3]}
  - {type: STR_PLATES, size: 2, corpseBattle: [STR_PELT, STR_PELT, STR_PELT, STR_PELT], loftempsSet: [3, 3, 3, 3]}
items:
  - {type: STR_PELT, battleType: 11, recover: false}
crafts:
  - type: STR_BARGE
    soldiers: 4
    spacecraft: true
    battlescapeTerrainData:
      name: BARGE
      mapDataSets: [BLANKS, HULL]
      mapBlocks: [{name: BARGE00}]
"""
# Where each field lies in an MCD record.
_OFFSETS = {"frame": 0, "loft": 8, "no_floor": 32, "big_wall": 33, "lift": 34, "door": 35, "walk": 39, "slide": 40}
_OFFSETS |= {"fly": 41, "armor": 42, "dies_into": 44, "opens_into": 46, "part": 53, "special": 59}
_FOLDERS = ("MAPS/", "ROUTES/", "TERRAIN/", "GEODATA/")
GROUND, CRATE = 2, 3  # tile numbers in QUARRY, after the two of BLANKS


def tile(**fields):
    record = bytearray(62)
    for name, value in ({"armor": 20, "walk": 4, "slide": 4, "fly": 4} | fields).items():
        record[_OFFSETS[name]] = value
    return bytes(record)


def tile_set(name, *tiles, frames=2):
    frame = b"\x00\x07\xfe\xff\x07\xff"
    tab = b"".join(struct.pack("<H", number * len(frame)) for number in range(frames))
    return {f"TERRAIN/{name}.MCD": b"".join(tiles), f"TERRAIN/{name}.PCK": frame * frames, f"TERRAIN/{name}.TAB": tab}


def block_map(width=10, length=10, height=1, at=None):
    """Bare ground, and four tile numbers at each `(x, y, level)` of `at`."""
    body = b""
    for level in reversed(range(height)):
        for y in range(length):
            for x in range(width):
                body += bytes((at or {}).get((x, y, level), (0 if level else GROUND, 0, 0, 0)))
    return bytes([length, width, height]) + body


def node(x=4, y=4, below_top=0, link=255, flags=0, rank=0, priority=1):
    return bytes([y, x, below_top, 0, link, 0, 0, *[255, 0, 0] * 4, flags, rank, 0, 0, priority])


def gravel(crate=None, *more):
    return tile_set("GRAVEL", tile(), crate or tile(part=3, walk=255, fly=255), *more)


def files():
    return {
        "example.rul": RULES,
        "MAPS/QUARRY00.MAP": block_map(),
        "MAPS/QUARRY01.MAP": block_map(at={(1, 2, 0): (GROUND, 0, 0, CRATE)}),
        "MAPS/BARGE00.MAP": block_map(),
        "ROUTES/QUARRY01.RMP": node(),
        "ROUTES/BARGE00.RMP": b"",
        **tile_set("BLANKS", tile(), tile()),
        **gravel(),
        **tile_set("HULL", tile(special=1)),
    }


def found(rule, changes=None, edit=("", ""), more=""):
    """The findings of a rule after some files are changed (None removes one), and the rules edited or added to."""
    assert edit[0] in RULES
    return lint(files() | {"example.rul": RULES.replace(*edit, 1) + more} | (changes or {}), rule)


def messages(*args, **keywords):
    return [finding.message for finding in found(*args, **keywords)]


def with_described_files(example):
    """A rule page describes binary files in YAML. Such an example lays its files over the quarry's."""
    described = {path: YAML().load(text) for path, text in example.items() if path.startswith(_FOLDERS)}
    built = {path: _build(path, description) for path, description in described.items()}
    return files() | example | built if built else example


def _build(path, description):
    if description == "absent":
        return None
    if "bytes" in description:
        return (files().get(path, b"") + bytes([1]) * description["bytes"])[: description["bytes"]]
    if path.endswith(".MAP"):
        highest = description.pop("highest_tile", GROUND)
        return block_map(**description, at={(0, 0, 0): (highest, 0, 0, 0)})
    record = node if path.endswith(".RMP") else tile
    return b"".join(record(**fields) for fields in description)

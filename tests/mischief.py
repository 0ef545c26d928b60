"""Random input for the property tests. Each function takes a `random.Random`, which hypothesis can supply."""

import json
from functools import cache

from auditor.ruleset.sections import id_keys
from auditor.ruleset.shapes import entry_shapes, shape_of
from auditor.syntax.nodes import Map, Scalar, Seq

# A gun, its clip and a target, so that the damage rules have work. Every section gets an entry `A` to patch or name.
BASE = """
items:
  - {type: A, battleType: 1, tuSnap: 30, accuracySnap: 60, compatibleAmmo: [B]}
  - {type: A, tuMelee: 20, meleePower: 20, meleeType: 7}
  - {type: B, battleType: 2, clipSize: 9, power: 30, damageType: 1}
  - {type: C, battleType: 11}
armors:
  - {type: A, corpseBattle: [C], frontArmor: 9, loftempsSet: [3], spriteInv: A}
units:
  - {type: A, armor: A, standHeight: 20, stats: {health: 30, bravery: 50}}
"""
SAMPLES = [
    BASE,
    "a: &x\n  k: 1 # c\nitems:\n- type: 'q r'\n  refNode: *x\n  categories: !add [A, B]\n- <<: *x\n  z: ~\n",
    "extended:\n  scripts:\n    hitUnit:\n      - offset: 1\n        code: |\n          add power 1; # c\n\n"
    '          return power part side;\n      - code: >-\n          one\n          two\nt: "a\\n b"\n',
    "z: &z 4\nm:\n  p: [1,\n    2]\n  q: !remove\n    - - 1\n      - *z\n    - [2]\n  r: {a: [1], b: {c: some text}}\n",
]
_SCRAPS = [*" \t\n\r-:,[]{}#\"'&*!|>?%\\@`a1é\xa0\x85\ufeff\0", "- ", ": ", " #", "&a ", "*x", "!add ", "---\n", "<<: "]
_NUMBERS = ["0", "1", "-1", "2", "3", "5", "9", "11", "20", "100", "-100", "32768", "2147483647", "-2147483648", "0x10"]
_FRACTIONS = ["0.5", "-0.5", "1e30", "-3e38", "1e-40", ".nan", ".inf", "-.inf", "0,5"]
_WORDS = ["A", "B", "C", "STR_NONE", "true", "false", "~", '""', "é", '"\\0"', '"return;"', '"a\\nb"', "9" * 50]
_TEXTS = {"integer": _NUMBERS, "number": _NUMBERS + _FRACTIONS, "boolean": ["true", "false"], "null": ["~"]}
_TAGS = [""] * 9 + ["!add ", "!remove ", "!odd "]
_WEIGHTY = ("items", "armors", "units", "soldiers", "constants", "extended")
ODD_VALUES = [
    "~",
    "A",
    "-1",
    "2147483647",
    ".nan",
    "[]",
    "[~, A, -1]",
    "[[A], {A: 1}]",
    "{A: [1], 0: {A: ~}}",
    "!remove [A]",
]


def mistyped(random, text):
    """The text after a few slips of the finger."""
    for _ in range(random.randint(1, 3)):
        at, slip = random.randint(0, len(text)), random.randrange(4)
        if slip == 0:
            text = text[:at] + text[at + random.randint(1, 3) :]
        elif slip == 1:
            lines = text.split("\n")
            row = random.randrange(len(lines))
            lines[row] = " " * random.randrange(9) + lines[row].lstrip()
            text = "\n".join(lines)
        else:
            text = text[:at] + random.choice(_SCRAPS) + text[at:]
    return text


def mod(random):
    """Files that patch `BASE` with values that mostly have the shape that the schemas ask for."""
    sections = shape_of("ruleset.json").properties
    chosen = [random.choice(names) for names in (_WEIGHTY, list(entry_shapes()), list(sections)) for _ in range(2)]
    lines = [f"{name}: {_section(random, name, sections[name])}" for name in dict.fromkeys(chosen)]
    metadata = "{id: example, isMaster: true, master: '', " + _pairs(random, shape_of("metadata.json"), 4) + "}"
    return {"base.rul": BASE + named_entries(), "a.rul": "\n".join(lines), "metadata.yml": metadata}


def named_entries():
    others = (name for name in entry_shapes() if f"\n{name}:" not in BASE)
    return "".join(f"{name}: [{{{id_keys(name)[0]}: A}}]\n" for name in others)


def _section(random, name, shape):
    if name not in entry_shapes():
        return _value(random, shape, 0)
    entries = (f"{{{id_keys(name)[0]}: {entry}, {_pairs(random, shape.item, 1)}}}" for entry in "AB")
    return f"[{', '.join(entries)}]"


def _value(random, shape, depth):
    if shape is None or depth > 5 or random.randrange(8) == 0:
        return random.choice(ODD_VALUES + _NUMBERS + _FRACTIONS + _WORDS)
    kind = random.choice([kind for kind in (Map, Seq, Scalar) if kind in shape.by_kind])
    branch = shape.by_kind[kind]
    if kind is Map:
        return f"{random.choice(_TAGS)}{{{_pairs(random, branch, depth + 1)}}}"
    if kind is Seq:
        members = [member for _, member in branch.items(_PLACES)][: random.randint(0, 4) if branch.item else None]
        return f"{random.choice(_TAGS)}[{', '.join(_value(random, member, depth + 1) for member in members)}]"
    if "enum" in branch.schema:
        return json.dumps(random.choice(branch.schema["enum"]))
    return random.choice(_TEXTS.get(branch.types[0], _WORDS) if branch.types else _WORDS)


_PLACES = Seq(None, 1, 1, [None] * 12)


def _pairs(random, shape, depth):
    names = _key_names(shape)
    keys = [random.choice(names) for _ in range(random.randint(0, max(1, 8 // depth)))]
    return ", ".join(f"{key}: {_value(random, shape.child(key), depth)}" for key in keys)


@cache
def _key_names(shape):
    known = [key for key in shape.properties if key not in ("delete", "new", "override", "update", "ignore")]
    return known or ["A", "B", "0", "1", "-1", "x"]


def everywhere(shape, value, depth):
    """YAML in the form that the shape asks for down to this depth, and below that the value under every key."""
    if depth == 0 or not {Map, Seq} & shape.by_kind.keys():
        return value
    if block := shape.by_kind.get(Map):
        children = {key: block.child(key) for key in _key_names(block)[: None if block.properties else 1]}
        children.pop("refNode", None)
        pairs = (f"{key}: {everywhere(child, value, depth - 1) if child else value}" for key, child in children.items())
        return f"{{{', '.join(pairs)}}}"
    members = [member for _, member in shape.by_kind[Seq].items(_PLACES)][: 1 if shape.by_kind[Seq].item else None]
    return f"[{', '.join(everywhere(member, value, depth - 1) for member in members)}]"

"""A made-up mod whose hit scripts pile up work. At size 1 it has the attacks and armors of ROSIGMA."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

GUNS, ARMORS = 936, 1346  # each gun has three modes
PILES = ("draws", "branches", "both", "loops")
TAGS = 40


def write_tangled_mod(folder: Path, pile: str, size: float, tags: int = TAGS) -> None:
    """The script `pile` grows with the number of tags."""
    random = Random(0)
    folder.mkdir()
    (folder / "metadata.yml").write_text("isMaster: true\n")
    lines = [*_script(pile, tags), "items:"]
    for number in range(max(2, round(GUNS * size))):
        modes = "battleType: 1, clipSize: -1, tuSnap: 20, tuAimed: 40, tuAuto: 30"
        damage = f"power: {random.randint(30, 120)}, damageType: {random.choice([1, 4, 5])}"
        lines.append(f"  - {{type: GUN_{number}, {modes}, {damage}, tags: {_some_tags('GUN', tags, random)}}}")
    lines += ["  - {type: CORPSE, battleType: 11}", "armors:"]
    for number in range(max(2, round(ARMORS * size))):
        plates = ", ".join(f"{side}Armor: {random.randint(10, 60)}" for side in ("front", "side", "rear", "under"))
        body = "corpseBattle: [CORPSE], loftempsSet: [3]"
        lines.append(f"  - {{type: ARMOR_{number}, {body}, {plates}, tags: {_some_tags('ARMOR', tags, random)}}}")
    (folder / "tangled.rul").write_text("\n".join(lines) + "\n")


def _some_tags(owner: str, tags: int, random: Random) -> str:
    chosen = random.sample(range(tags), max(1, tags // 4))
    return "{" + ", ".join(f"{owner}_TAG_{tag}: {random.randint(1, 9)}" for tag in chosen) + "}"


def _script(pile: str, tags: int) -> Iterator[str]:
    yield "extended:\n  tags:"
    for kind, owner in (("RuleItem", "GUN"), ("RuleArmor", "ARMOR")):
        yield f"    {kind}: {{{', '.join(f'{owner}_TAG_{tag}: int' for tag in range(tags))}}}"
    yield "  scripts:\n    hitUnit:\n      - new: pile\n        offset: 1\n        code: |"
    indent = " " * 10
    yield f"{indent}var int gun; var int armor; var int drawn;"
    for tag in range(tags):
        yield f"{indent}weapon_item.getTag gun Tag.GUN_TAG_{tag}; unit.getTag armor Tag.ARMOR_TAG_{tag};"
        yield indent + _STEPS[pile]
    yield f"{indent}return power part side;"


_DRAW = "battle_game.randomRange drawn 0 9; mul drawn gun; add power drawn; sub power armor;"
_STEPS = {
    "draws": _DRAW,
    "branches": "if gt gun armor; muldiv power 11 10; else gt armor 0; sub power armor; end;",
    "both": f"if and gt gun 0 gt armor 0; {_DRAW} end;",
    "loops": f"loop var i 9; loop var j armor; if gt power j; {_DRAW} end; end; end;",
}

"""A made-up mod of any size. Ten parts have about the bytes, items, armors and attacks of The X-Com Files."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

PARTS_PER_SIZE = 10
FIRST_ARMORS = "ARMOR_000?_*"  # those of the first ten parts
GUNS, ARMORS, GOODS, TOPICS, SPRITE_SETS = 45, 85, 93, 1700, 420  # in each part

SHIELDS = """\
extended:
  tags:
    RuleArmor:
      SHIELD: int
  scripts:
    hitUnit:
      - offset: 1
        code: |
          var int shield;
          unit.getTag shield Tag.SHIELD;
          sub power shield;
          limit_lower power 0;
          return power part side;
"""


def write_mod(folder: Path, size: float) -> None:
    folder.mkdir()
    (folder / "metadata.yml").write_text("isMaster: true\n")
    (folder / "shields.rul").write_text(SHIELDS)
    sections = {"items": _items, "armors": _armors, "units": _units, "research": _topics, "extraSprites": _sprites}
    for part in range(max(1, round(size * PARTS_PER_SIZE))):
        random = Random(part)
        for section, entries in sections.items():
            text = "".join(f"  - {entry}\n" for entry in entries(f"{part:04}", random))
            (folder / f"{section}_{part}.rul").write_text(f"{section}:\n{text}")


def _entry(**keys: object) -> str:
    return "\n    ".join(f"{key}: {value}".replace("'", "") for key, value in keys.items())


def _items(part: str, random: Random) -> Iterator[str]:
    for number in range(GUNS):
        modes = {f"tu{mode}": random.randint(20, 70) for mode in ("Snap", "Aimed", "Auto")}
        modes |= {f"accuracy{mode}": random.randint(40, 110) for mode in ("Snap", "Aimed", "Auto")}
        yield _entry(type=f"GUN_{part}_{number}", battleType=1, compatibleAmmo=[f"CLIP_{part}_{number}"], **modes)
        yield _entry(
            type=f"CLIP_{part}_{number}",
            battleType=2,
            clipSize=20,
            power=random.randint(30, 120),
            powerRangeReduction=random.choice([0, 0, 0.5]),
            damageType=random.choice([1, 4, 5]),
            damageAlter={"ArmorEffectiveness": random.randint(5, 12) / 10, "ToStun": random.randint(0, 5) / 10},
        )
    for number in range(ARMORS):
        yield _entry(type=f"CORPSE_{part}_{number}", battleType=11, weight=30)
    for number in range(GOODS):
        # A mistake now and then, so that the findings grow too.
        yield _entry(type=f"GOODS_{part}_{number}", size=0.5, **{"costSell" if number % 10 else "costsell": number})


def _armors(part: str, random: Random) -> Iterator[str]:
    for number in range(ARMORS):
        front = random.randint(10, 60)
        yield _entry(
            type=f"ARMOR_{part}_{number}",
            corpseBattle=[f"CORPSE_{part}_{number}"],
            loftempsSet=[3],
            **{f"{side}Armor": front - 2 * step for step, side in enumerate(("front", "side", "rear", "under"))},
            damageModifier=[random.randint(6, 12) / 10 for _ in range(10)],
            tags={"SHIELD": random.choice([0, 0, 0, 10, 20])},
        )


def _units(part: str, random: Random) -> Iterator[str]:
    for number in range(ARMORS):
        stats = {"tu": 60, "health": random.randint(30, 90), "bravery": 50}
        yield _entry(
            type=f"UNIT_{part}_{number}", armor=f"ARMOR_{part}_{number}", standHeight=20, capturable=False, stats=stats
        )


def _topics(part: str, random: Random) -> Iterator[str]:
    for number in range(TOPICS):
        earlier = [f"T{part}_{other}" for other in random.sample(range(number), min(number, 14))]
        yield _entry(name=f"T{part}_{number}", cost=random.randint(1, 900), points=10, dependencies=earlier)


def _sprites(part: str, random: Random) -> Iterator[str]:
    for number in range(SPRITE_SETS):
        files = "".join(f"\n      {frame}: Art/{part}/{random.randrange(10**6)}.png" for frame in range(58))
        yield _entry(type=f"SET_{part}_{number}.PCK", width=32, height=40) + f"\n    files:{files}"

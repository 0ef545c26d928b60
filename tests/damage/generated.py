"""Strategies for small mods that reach every corner of the formula."""

import json

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from auditor.damage.matrix.grid import full_grid
from auditor.lint.audit import Audit
from auditor.settings import Settings
from tests.support import load

# Shrinking a whole mod takes minutes, so a failure is shown as it was found.
examples = settings(
    max_examples=60,
    derandomize=True,
    deadline=None,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)

FACTORS = st.sampled_from([0, 0.05, 0.1, 0.25, 0.35, 0.5, 0.7, 1, 1.15, 2.5, -0.3, -1])
_AMOUNTS = ("Health", "Stun", "Armor", "ArmorPre", "Time", "Energy", "Mana", "Morale", "Wound")
_FLAGS = ("FireBlastCalc", "IgnoreDirection", "IgnorePainImmunity", "IgnoreNormalMoraleLose", "IgnoreOverKill")


def some_of(**optional):
    return st.fixed_dictionaries({}, optional=optional)


ALTERS = some_of(
    RandomType=st.integers(0, 10),
    ResistType=st.integers(0, 11),
    FixRadius=st.integers(-1, 2),
    ArmorEffectiveness=FACTORS,
    **{f"To{amount}": FACTORS for amount in _AMOUNTS},
    **{f"Random{amount}": st.booleans() for amount in _AMOUNTS},
    **dict.fromkeys(_FLAGS, st.booleans()),
)
BONUSES = some_of(
    flatOne=st.integers(-5, 5), strength=FACTORS.map(lambda factor: factor / 4), melee=st.just([0.1, -0.001])
)
DAMAGE = st.fixed_dictionaries(
    {"power": st.integers(-2, 30), "damageType": st.integers(0, 11), "damageAlter": ALTERS},
    optional={
        "damageBonus": BONUSES,
        "powerRangeReduction": st.sampled_from([-0.6, 0.3, 1, 2.5]),
        "powerRangeThreshold": st.sampled_from([0, 1.5, 4]),
    },
)
KINDS = st.sampled_from(
    [
        {"battleType": 1, "tuSnap": 20, "clipSize": -1},
        {"battleType": 1, "tuAuto": 30, "compatibleAmmo": ["CLIP"]},
        {"battleType": 1, "tuSnap": 20, "compatibleAmmo": ["CLIP"], "ignoreAmmoPower": True},
        {"battleType": 3, "tuMelee": 20, "clipSize": -1},
        {"battleType": 4},
    ]
)
BUTTS = st.just({}) | st.fixed_dictionaries(
    {"tuMelee": st.just(20), "meleePower": st.integers(0, 25)}, optional={"meleeAlter": ALTERS, "meleeBonus": BONUSES}
)
ARMORS = st.fixed_dictionaries(
    {key: st.integers(0, 20) for key in ("frontArmor", "sideArmor", "rearArmor", "underArmor")},
    optional={
        "leftArmorDiff": st.integers(-8, 8),
        "damageModifier": st.lists(FACTORS.filter(lambda factor: factor < 2), min_size=12, max_size=12),
        "size": st.integers(1, 2),
        "painImmune": st.booleans(),
        "bleedImmune": st.booleans(),
        "stats": some_of(health=st.integers(-39, -10), bravery=st.integers(-45, 75)),
    },
)
CONSTANTS = some_of(
    damageRange=st.sampled_from([0, 35, 130]),
    explosiveDamageRange=st.sampled_from([10, 100]),
    fireDamageRange=st.sampled_from([[0, 3], [7, 7]]),
)


@st.composite
def rulesets(draw):
    weapons = draw(st.lists(st.tuples(KINDS, DAMAGE, BUTTS), min_size=1, max_size=3))
    items = [{"type": f"WEAPON_{index}", **kind, **own, **butt} for index, (kind, own, butt) in enumerate(weapons)]
    armors = draw(st.lists(ARMORS, min_size=1, max_size=2))
    return {
        "constants": draw(CONSTANTS),
        "items": [*items, {"type": "CLIP", "battleType": 2, "clipSize": 5, **draw(DAMAGE)}],
        "armors": [{"type": f"ARMOR_{index}", **armor} for index, armor in enumerate(armors)],
    }


def audit_of(ruleset):
    """JSON is YAML too."""
    return Audit(load("".join(f"{key}: {json.dumps(value)}\n" for key, value in ruleset.items())))


def grid_of(audit, ranges):
    return full_grid(audit.model, audit.scripts, Settings(ranges=tuple(ranges)))

"""No value of any shape, under any key, crashes a rule."""

import json

import pytest

from auditor.ruleset.shapes import entry_shapes
from tests.support import lint

SHOOTS = {"battleType": 1, "tuSnap": 25, "tuAimed": 50, "tuMelee": 20, "power": 40, "powerRangeReduction": 9}
SOUND = {
    "items": SHOOTS | {"compatibleAmmo": ["E0"], "fixedWeapon": True, "damageType": 9, "zombieUnit": "E0"},
    "armors": {"corpseBattle": ["E0"], "loftemps": 1, "layersDefaultPrefix": "P", "layersDefinition": {"M0": ["A"]}},
    "units": {"armor": "E0", "race": "STR_R", "livingWeapon": True, "liveAlien": "", "builtInWeapons": ["GONE"]},
    "soldiers": {"armor": "E0", "specialWeapon": "E0", "soldierNames": ["Names/"]},
    "skills": {"targetMode": 8, "battleType": 1},
    "invs": {"costs": {}},
    "soldierBonuses": {"listOrder": 1},
    "soldierTransformation": {"allowedSoldierTypes": ["E0"]},
    "alienRaces": {"members": ["E0"]},
    "extraSprites": {},
}
ID_KEYS = {"invs": "id", "alienRaces": "id", "soldierBonuses": "name", "soldierTransformation": "name"}
NESTED = {key: [[], {}] for key in ("0", "time", "ammoSlot", "ToHealth", "strength", "M0", "tu")}
ODD = [None, "", "word", "nan", "inf", "-1e999", -1, 0, 2**31 - 1, 1e-40, [], [None, "nan"], [[{}]], {}, NESTED]
ODD.append(dict.fromkeys(NESTED, "nan"))


@pytest.mark.parametrize("value", ODD, ids=lambda value: json.dumps(value)[:20])
def test_odd_value_under_every_key_gives_findings_with_a_place(value):
    text = ""
    for section, sound in SOUND.items():
        id_key = ID_KEYS.get(section, "type")
        keys = entry_shapes()[section].properties.keys() - {id_key, "delete", "new", "override", "update", "ignore"}
        changes = [{}, *({key: value} for key in sorted(keys))]
        written = ({id_key: f"E{number}"} | sound | change for number, change in enumerate(changes))
        text += f"{section}:\n" + "".join(f"  - {json.dumps(entry)}\n" for entry in written)
    found = lint(text)
    assert {"corpse-of-wrong-type", "capturable-without-item", "melee-without-power"} & {each.rule for each in found}
    assert all(each.file and each.line >= 1 for each in found)

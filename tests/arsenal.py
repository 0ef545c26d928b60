"""A small mod for the tests of the matrix, the balance tests and `diff`. Its figures can be worked out by hand:
`RandomType: 3` always rolls the power itself.
"""

from tests.support import write_mod

RULESET = """
constants:
  damageRange: 100
extended:
  tags:
    RuleItem: {BLOCKS: int}
    RuleArmor: {ABSORBS: int}
    RuleMod: {TOUGHNESS: int}
  globals: {TOUGHNESS: 0}
  scripts:
    hitUnit:
      - new: absorb
        offset: 1
        code: |
          var int less;
          var ptr BattleItem held;
          unit.getTag less Tag.ABSORBS;
          sub power less;
          unit.getRightHandWeapon held;
          held.getTag less Tag.BLOCKS;
          sub power less;
          return power part side;
      - new: tough
        offset: 2
        code: |
          var int less;
          var ptr RuleItem charm;
          rules.getTag less Tag.TOUGHNESS;
          sub power less;
          rules.getRuleItem charm "STR_CHARM";
          charm.getWeight less;
          sub power less;
          return power part side;
items:
  - type: STR_RIFLE
    categories: [STR_GUNS]
    battleType: 1
    compatibleAmmo: [STR_CLIP, STR_SHELLS]
    costSell: 100
    maxRange: 20
    accuracySnap: 60
    tuSnap: 25
    accuracyAuto: 40
    tuAuto: 50
  - type: STR_CLIP
    battleType: 2
    clipSize: 30
    damageType: 1
    power: 40
    damageAlter: {RandomType: 3, ToStun: 0}
  - type: STR_SHELLS
    categories: [STR_SHOT]
    battleType: 2
    clipSize: 6
    damageType: 1
    power: 24
    shotgunPellets: 4
    powerRangeReduction: 1
    damageAlter: {RandomType: 3, ToStun: 0}
  - type: STR_CLUB
    battleType: 3
    clipSize: -1
    damageType: 7
    power: 15
    damageBonus: {strength: 1}
    accuracyMelee: 90
    tuMelee: 10
    flatRate: true
  - {type: STR_BUCKLER, fixedWeapon: true, tags: {BLOCKS: 3}}
  - {type: STR_CHARM, weight: 0}
  - {type: STR_BODY, battleType: 11, recover: false}
itemCategories:
  - type: STR_GUNS
  - type: STR_SHOT
armors:
  - {type: STR_SHIRT, corpseBattle: [STR_BODY], loftempsSet: [3], weight: 1}
  - type: STR_VEST
    corpseBattle: [STR_BODY]
    loftempsSet: [3]
    frontArmor: 10
    sideArmor: 6
    rearArmor: 4
    underArmor: 2
    tags: {ABSORBS: 2}
units:
  - type: STR_GUARD
    armor: STR_VEST
    capturable: false
    stats: {tu: 50, health: 30}
    builtInWeapons: [STR_BUCKLER]
"""

UNSUPPORTED = ("rules.getTag less Tag.TOUGHNESS;", "unit.getRecolor less;")
SAMPLED = ("power: 40\n    damageAlter: {RandomType: 3,", "power: 9000000\n    damageAlter: {RandomType: 1,")
# With `little_effort`, the club is too much work for the matrix.
_DRAWS = "if eq damaging_type 7; loop var i 900; battle_game.randomRange less 0 99; add power less; end; end;"
HEAVY = ("rules.getTag less Tag.TOUGHNESS;", _DRAWS)


def little_effort(monkeypatch):
    monkeypatch.setattr("auditor.damage.matrix.batches._EFFORT", 600_000_000)


def arsenal(folder, *edits, config=None):
    """Write the mod. Each edit is a piece of its text, and what replaces that."""
    text = RULESET
    for old, new in edits:
        assert text.count(old) == 1
        text = text.replace(old, new)
    return write_mod(folder, {"example.rul": text, "oxce-audit.toml": config})

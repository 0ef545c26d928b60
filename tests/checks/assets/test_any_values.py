"""The rules on files bear any value in any key that they read."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.checks.collection import all_rules
from auditor.lint.audit import Audit
from tests import studio
from tests.checks.geoscape.sample import ON_UFO
from tests.support import load

RULES = [rule for rule in all_rules() if rule.find.__module__.startswith("auditor.checks.assets")]
MOD = """
extraSprites:
  - {type: SHEET, width: 64, height: 40, subX: 32, subY: 40, files: {0: Art/a.png, 5: Art/}}
  - {type: Commendations, singleImage: false, files: {0: Art/a.png}}
  - {type: CommendationDecorations, files: {1: Art/a.png}}
  - {typeSingle: DOLLM0.SPK, fileSingle: Art/a.png}
extraSounds: [{type: BATTLE.CAT, files: {100: Art/}}]
soldiers: [{type: S, armor: SUIT, femaleFrequency: 50, soldierNames: [Art/]}]
units: [{type: U, armor: SUIT, stats: {tu: 9}}]
items: [{type: U, turretType: 1, handSprite: 200, battleType: 4, power: 5, damageType: 3, hitAnimation: 26}]
armors: [{type: SUIT, spriteSheet: SHEET, spriteInv: DOLL, drawingRoutine: 2, deathFrames: 3, size: 2, units: [S]}]
facilities: [{type: F, size: 2, spriteShape: 200, buildTime: 3}]
commendations: [{type: M, sprite: 0, criteria: {totalKills: [1, 2]}}]
cutscenes: [{type: C, videos: [Art/a.png], audioTracks: [T], slideshow: {slides: [{imagePath: Art/a.png}]}}]
musics: [{type: T, name: SONG}]
customPalettes: [{type: P, file: Art/a.png}]
ufopaedia: [{id: SUIT, type_id: 5}]
fontName: Art/a.nam
globe: {data: Art/a.png}
"""
VALUES = [found.span(1) for found in re.finditer(r"(?=(?<=: )([\w./]+|\[[^][{]*\]|\{[^{}[]*\}))", MOD)]
GARBAGE = ["''", "~", "0", "-1", "2147483647", "-2147483648", "x", "/", "Art//", "[]", "[[1]]", "[x]", "{}", "{a: b}"]


@settings(max_examples=100)
@given(st.sampled_from(VALUES), st.sampled_from(GARBAGE))
def test_every_problem_has_a_place_and_a_message(span, garbage):
    text = MOD[: span[0]] + garbage + MOD[span[1] :]
    files = {"metadata.yml": ON_UFO, "a.rul": text, "Art/a.png": studio.picture(), "Art/a.nam": f"maleFirst: {garbage}"}
    audit = Audit(load(files))
    problems = [problem for rule in RULES for problem in rule.find(audit)]
    assert problems
    assert all(problem.node.source.path and problem.message.endswith((".", "?")) for problem in problems)

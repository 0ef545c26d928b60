"""Whatever is edited, a session has the findings of a fresh run; and it redoes only what the edit touches."""

import gc
import random
import re
import shutil
import sys
from functools import cached_property, partial

import pytest

from auditor import api
from auditor.lint.audit import fact
from auditor.lint.registry import Needs
from auditor.live.session import Session
from tests.support import ROOT, write_mod

ITEMS = """\
items:
  - &gun
    type: STR_GUN
    battleType: 1
    weight: 3
    tuSnap: 30
    accuracySnap: 60
    compatibleAmmo:
      - STR_CLIP
    damageAlter: &alter
      ToStun: 0.5
  # the same, but heavy
  - type: STR_HEAVY_GUN
    refNode: *gun
    weight: 30
    wieght: 31

  - type: STR_CLIP
    battleType: 2
    power: 20.0
    damageType: 1
    damageAlter: *alter
    clipSize: 5
    requires: [STR_NOTHING]
  - {type: STR_LAMP, weight: 1}
  - type: STR_KNIFE
    <<: {weight: 2}
armors:
- type: STR_VEST
  frontArmor: 10
  scripts:
    hitUnit: |
      var int a 0;
      div power a;
      nonsense;
      return power part side;
  loftempsSet: [3]
""".replace("<<: {weight: 2}", "<<: *alter")
PATCH = "items:\n  - type: STR_GUN\n    weight: 4\n    costSell: x\n  - delete: STR_LAMP\n"
TYPED = [
    "",
    "# a note",
    "weight: 7",
    "wieght: 1",
    "- STR_GONE",
    "- type: STR_NEW",
    "refNode: *gun",
    "requires: !remove [STR_NOTHING]",
    "requires: [",
    "size: &gun 3",
    "power: 5\t",
    "# oxce-audit: ignore[unknown-key]",
]


def session_of(mod, **options):
    session = Session(partial(api.load, mod, **options), [mod])
    session.update()
    return session


def edit_at_random(lines, chance):
    at = chance.randrange(len(lines))
    line = lines[at]
    indent = re.match(r"[ -]*", line).end()
    match chance.randrange(9):
        case 0 | 1 | 2:
            lines[at] = re.sub(r"\d+", lambda _: chance.choice(["0", "1", "2", "-1", "900", "1.0", "x"]), line, count=1)
        case 3:
            lines[at] = re.sub(r"[A-Za-z](?=:|\]|$)", "", line, count=1)
        case 4:
            del lines[at]
        case 5:
            lines.insert(at, chance.choice(lines))
        case 6:
            lines[at] = chance.choice([line[1:], f" {line}", f"#{line}", f"{line} "])
        case _:
            lines.insert(at, " " * chance.choice([indent, max(indent - 2, 0)]) + chance.choice(TYPED))


def edit_and_compare(mod, seed, edits, damage=False):
    chance, session = random.Random(seed), session_of(mod)
    files = sorted(path for path in mod.rglob("*") if path.suffix == ".rul" or path.name == "en-US.yml")
    for _ in range(edits):
        file = chance.choice(files)
        before = file.read_text(encoding="utf-8")
        lines = before.split("\n")
        edit_at_random(lines, chance)
        file.write_text("\n".join(lines), encoding="utf-8")
        session.update()
        if chance.random() < 0.2:  # as when the next key is pressed early
            session.check(Needs.ONE_FILE, damage)
            continue
        fresh = api.load(mod)
        assert session.check(damage=damage) == api.check(fresh, damage)
        if not fresh.ruleset.complete and any(document.broken for document in fresh.ruleset.documents):
            file.write_text(before, encoding="utf-8")


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_of_anchors_patches_and_scripts(tmp_path, seed):
    edit_and_compare(write_mod(tmp_path / "mod", {"b.rul": ITEMS, "a.rul": PATCH}), seed, 40, damage=seed == 0)


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_of_the_example(tmp_path, seed):
    edit_and_compare(shutil.copytree(ROOT / "examples/frontier", tmp_path / "mod"), seed, 25, damage=seed == 0)


def redone(session, texts):
    seconds = session._memory.project.stopwatch.seconds
    seconds.clear()
    session.update(texts)
    session.check(damage=False)
    return set(seconds)


def test_an_edit_redoes_only_what_has_read_its_key(tmp_path):
    session = session_of(mod := write_mod(tmp_path / "mod", {"b.rul": ITEMS, "a.rul": PATCH}))
    session.check(damage=False)
    clip = session.project.ruleset.entries("items")["STR_CLIP"]
    names = redone(session, {mod / "b.rul": ITEMS.replace("frontArmor: 10", "frontArmor: 11")})
    assert "(model)" in names
    assert names.isdisjoint({"(campaign)", "(references)", "duplicate-text"})
    assert session.project.ruleset.entries("items")["STR_CLIP"] is clip
    assert session.project.model.armors["STR_VEST"].sides[0] == 11


def test_a_new_entry_keeps_the_verdicts_on_other_files(tmp_path):
    session = session_of(mod := write_mod(tmp_path / "mod", {"b.rul": ITEMS, "Language/en-US.yml": "en-US:\n  A: a\n"}))
    session.check(damage=False)
    kept = {key: work.version for key, work in session._memory._works.items() if key[0].__name__ == "schema_problems"}
    redone(session, {mod / "Language/en-US.yml": "en-US:\n  A: b\n"})
    again = [key[1].source.name for key in kept if session._memory._works[key].version != kept[key]]
    assert again == ["Language/en-US.yml"]


def test_half_typed_text_has_one_finding_and_leaves_the_others(tmp_path):
    session = session_of(mod := write_mod(tmp_path / "mod", {"b.rul": ITEMS, "a.rul": PATCH}))
    before = session.check(damage=False).findings
    session.update({mod / "b.rul": ITEMS.replace("[3]", "[3")})
    now = session.check(damage=False).findings
    assert [finding.rule for finding in now if finding.path_in_mod == "b.rul"] == ["yaml-syntax"]
    assert [each for each in now if each.path_in_mod == "a.rul"] == [each for each in before if "a.rul" in each.file]
    session.update()
    assert session.check(damage=False).findings == before


def test_files_and_settings_that_come_and_go(tmp_path):
    session = session_of(mod := write_mod(tmp_path / "mod", {"b.rul": ITEMS}))
    for change in (
        partial(write_mod, mod, {"a.rul": PATCH}),
        partial(write_mod, mod, {"oxce-audit.toml": '[rules]\nunknown-key = "off"\n'}),
        partial(write_mod, mod, {"b.rul": ITEMS.encode("utf-16")}),
        (mod / "b.rul").unlink,
    ):
        assert not session.has_changed_on_disk()
        change()
        assert session.has_changed_on_disk()
        session.update()
        assert session.check(damage=False) == api.check(api.load(mod), damage=False)


def test_memory_does_not_grow(tmp_path):
    session = session_of(mod := write_mod(tmp_path / "mod", {"b.rul": ITEMS}))
    blocks = []
    for number in range(60):
        line = ["  - type: STR_A\n", "    size: 1\n", ""][number % 3]
        session.update({mod / "b.rul": ITEMS.replace("    clipSize: 5\n", f"    clipSize: {number % 7}\n{line}")})
        session.check(damage=False)
        if number in (29, 59):
            gc.collect()
            blocks.append(sys.getallocatedblocks())
    assert blocks[1] - blocks[0] < 300


def test_what_a_fact_reads_later_counts_for_it(tmp_path):
    class Scales:
        def __init__(self, audit):
            self._clip = audit.ruleset.entries("items")["STR_CLIP"]

        @cached_property
        def size(self):
            return self._clip.get("clipSize").text

    scales = fact(lambda audit: Scales(audit))
    first, second = (fact(lambda audit: scales(audit).size) for _ in range(2))
    session = session_of(mod := write_mod(tmp_path / "mod", {"b.rul": ITEMS}))
    answers = []
    for text in (ITEMS, ITEMS.replace("20.0", "21"), ITEMS.replace("clipSize: 5", "clipSize: 6")):
        session.update({mod / "b.rul": text})
        with session._memory.audit() as audit:
            sizes = [first(audit), second(audit)] if not answers else [second(audit), first(audit)]
            answers.append((sizes, scales(audit)))
    assert [sizes for sizes, _ in answers] == [["5", "5"], ["5", "5"], ["6", "6"]]
    assert answers[0][1] is answers[1][1]

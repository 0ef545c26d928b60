import re

import pytest

from auditor import api
from tests.support import run, write_mod


def listing(section, lines):
    return f"{section}:\n" + "".join(f"  - {{{line}}}\n" for line in lines)


def mod(folder, rules, **files):
    return write_mod(folder, {"metadata.yml": "master: base", "a.rul": rules, **files})


def topics(count, start=0):
    return listing("research", (f"name: STR_T{n}, cost: 1" for n in range(start, count)))


def patch(count):
    return listing("research", (f"name: STR_OWN{n}, cost: 1, dependencies: [STR_T{n}]" for n in range(count)))


def findings(*mods):
    return [each for each in api.check(api.load(mods), damage=False).findings if each.severity != "note"]


@pytest.fixture(autouse=True)
def _base(tmp_path, monkeypatch):
    write_mod(tmp_path / "base", {"metadata.yml": "isMaster: true"})
    monkeypatch.chdir(tmp_path)


def test_one_finding_names_the_sibling_and_its_advice_works(tmp_path):
    mod(tmp_path / "science", topics(40))
    mod(tmp_path / "patch", patch(40))
    [finding] = findings("patch")
    assert (finding.rule, finding.severity) == ("missing-sibling", "error")
    command, setting = re.findall("`(.+?)`", finding.help)
    assert run(*command.split()[1:], "--no-damage").exit_code == 0
    assert "science is loaded too" in run("show", "patch").stderr
    (tmp_path / "patch/oxce-audit.toml").write_text(setting)
    assert findings("patch") == []


def test_mistakes_of_the_mod_itself_remain(tmp_path):
    mod(tmp_path / "science", topics(9))
    mod(tmp_path / "patch", patch(10))
    assert sorted(each.rule for each in findings("patch")) == ["missing-reference", "missing-sibling"]


def test_two_siblings_share_the_names(tmp_path):
    mod(tmp_path / "early", topics(6))
    mod(tmp_path / "late", topics(10, start=6))
    mod(tmp_path / "patch", patch(10))
    [finding] = findings("patch")
    assert "`early` and `late`" in finding.message


def test_patches_alone_are_a_warning(tmp_path):
    mod(tmp_path / "shop", listing("items", (f"type: STR_I{n}, size: 1" for n in range(5))))
    mod(tmp_path / "prices", listing("items", (f"type: STR_I{n}, costBuy: 9" for n in range(5))))
    assert [(each.rule, each.severity) for each in findings("prices")] == [("missing-sibling", "warning")]


def test_sibling_that_only_declares_a_tag(tmp_path):
    mod(tmp_path / "shields", "extended:\n  tags:\n    RuleItem:\n      SHIELD: int\n")
    mod(tmp_path / "patch", listing("items", (f"type: STR_I{n}, size: 1, tags: {{SHIELD: 1}}" for n in range(30))))
    assert [(each.rule, "`shields`" in each.message) for each in findings("patch")] == [("missing-sibling", True)]


def test_sibling_that_is_not_at_hand(tmp_path):
    mod(tmp_path / "patch", patch(30))
    [finding] = findings("patch")
    assert (finding.rule, "uses 30 names" in finding.message) == ("missing-sibling", True)
    (tmp_path / "patch/oxce-audit.toml").write_text('needs = ["science"]')
    [finding] = findings("patch")
    assert (finding.rule, "Download `science`" in finding.help) == ("missing-master", True)
    (tmp_path / "patch/oxce-audit.toml").write_text("needs = []")
    assert [each.rule for each in findings("patch")] == ["missing-reference"] * 30


@pytest.mark.parametrize(
    ("metadata", "rules"),
    [("master: base", topics(2)), ("master: base", topics(4) + patch(9)[10:]), ("master: xcom2", topics(4))],
    ids=["too few", "an older copy", "another master"],
)
def test_neighbour_that_is_no_sibling(tmp_path, metadata, rules):
    mod(tmp_path / "near", rules, **{"metadata.yml": metadata})
    mod(tmp_path / "patch", patch(4) + listing("research", (f"name: STR_OWN{n}" for n in range(4, 9)))[10:])
    assert [each.rule for each in findings("patch")] == ["missing-reference"] * 4


def test_siblings_that_need_each_other(tmp_path):
    mod(tmp_path / "a", topics(1))
    mod(tmp_path / "b", patch(1))
    (tmp_path / "oxce-audit.toml").write_text('needs = {a = ["b"], b = ["a"]}')
    assert not api.check_each(api.load_each(), damage=False).failed


def test_large_mod_with_many_mistakes_is_audited_in_full(tmp_path):
    own = "".join(f"  - {{name: STR_OWN_{number}, cost: 1}}\n" for number in range(700))
    mod(tmp_path / "patch", patch(30) + own)
    rules = [each.rule for each in findings("patch")]
    assert (rules.count("missing-reference"), "missing-sibling" in rules) == (30, False)

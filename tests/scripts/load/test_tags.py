import pytest

from auditor.ruleset.load import load_ruleset
from auditor.scripts.load.library import load_scripts
from auditor.scripts.load.tags import OWNERS
from tests.scripts.writing import RETURN, global_script, requiring
from tests.support import lint, load, write_mod

USE = "items:\n  - type: STR_CHARM\n    tags:\n      LUCK: 5\n"
SCRIPT = global_script(f"weapon_item.getTag power Tag.LUCK;\n{RETURN}")


def declare(name="LUCK", owner="RuleItem", kind="int"):
    return f"extended:\n  tags:\n    {owner}:\n      {name}: {kind}\n"


def problems(files):
    return load_scripts(load(files)).problems


def values(files):
    ruleset = load(files)
    return load_scripts(ruleset).tags(ruleset.entries("items")["STR_CHARM"])


@pytest.mark.parametrize("use", [USE, SCRIPT], ids=["value", "script"])
class TestUse:
    def test_declared_in_an_earlier_file(self, use):
        assert problems({"b.rul": declare(), "a.rul": use}) == []

    def test_declared_in_a_later_file(self, use):
        (finding,) = lint({"B.rul": declare(), "a.rul": use}, "undeclared-tag")
        assert "only in `B.rul`, which loads after" in finding.message
        assert [(related.file.endswith("B.rul"), related.line) for related in finding.related] == [(True, 4)]

    def test_misspelt(self, use):
        (finding,) = lint({"b.rul": declare("LUCKY"), "a.rul": use}, "undeclared-tag")
        assert finding.message.endswith("Did you mean `LUCKY`?")
        assert finding.source_line[finding.column - 1 : finding.end_column - 1].endswith("LUCK")

    def test_a_missing_master_may_declare_it(self, use):
        assert problems({"metadata.yml": "id: example\nmaster: absent\n", "a.rul": use}) == []

    def test_a_broken_file_may_declare_only_what_it_names(self, use):
        assert problems({"b.rul": declare() + "- [", "a.rul": use}) == []
        assert len(problems({"b.rul": declare("OTHER") + "- [", "a.rul": use})) == 1

    def test_a_bad_declaration_is_the_only_finding(self, use):
        assert [each.rule for each in problems({"b.rul": declare(kind="bool"), "a.rul": use})] == [
            "bad-tag-declaration"
        ]

    def test_a_kind_of_object_that_only_a_newer_engine_could_have(self, use):
        files = {"b.rul": declare(owner="RuleVehicle"), "a.rul": use}
        assert "under `RuleVehicle`, which the game does not read" in problems(files)[0].message
        newer = files | {"metadata.yml": requiring("9.0")}
        assert problems(newer) == []
        assert len(problems(newer | {"b.rul": declare(owner="RuleItems")})) == 1


@pytest.mark.parametrize(("section", "owner"), OWNERS.items())
def test_each_section_takes_its_own_tags_declared_anywhere_in_the_file(section, owner):
    key = "name" if section in ("research", "soldierBonuses") else "type"
    entry = f"{section}:\n  - {key}: A\n    tags: {{LUCK: 1}}\n"
    assert problems(entry + declare(owner=owner)) == []
    (problem,) = problems(entry + declare(owner="BattleUnit"))
    assert f"under `BattleUnit`, not under `{owner}`" in problem.message


def test_values_merge_and_the_last_of_two_wins():
    first = declare() + "      EDGE: int\n" + USE + "      EDGE: 1\n"
    assert values({"b.rul": first, "a.rul": USE + "      LUCK: 0x10\n      OTHER: 3\n"}) == {"LUCK": 16, "EDGE": 1}


def test_a_value_set_too_early_stays_dropped():
    assert values({"b.rul": USE, "a.rul": declare()}) == {}


def test_a_shared_block_is_reported_once():
    text = "base: &base {tags: {LUCK: 1}}\nitems:\n  - {type: A, refNode: *base}\n  - {type: B, refNode: *base}\n"
    assert [(problem.rule, problem.node.line) for problem in problems(text)] == [("undeclared-tag", 1)]


@pytest.mark.parametrize("value", ["0.5", "true", "", "many"])
def test_values_are_whole_numbers(value):
    assert [(each.rule, each.node.line) for each in problems(declare() + USE.replace("5", value))] == [
        ("bad-tag-value", 8)
    ]


@pytest.mark.parametrize(("again", "count"), [({}, 0), ({"owner": "RuleArmor"}, 1), ({"kind": "RuleList"}, 1)])
def test_only_the_same_declaration_may_be_repeated(again, count):
    found = problems({"b.rul": declare(), "a.rul": declare(**again)})
    assert [(each.rule, each.node.source.name) for each in found] == [("bad-tag-declaration", "a.rul")] * count


def test_globals_are_tags_of_the_mod():
    scripts = load_scripts(load(declare(owner="RuleMod") + "  globals: {LUCK: 3, OTHER: 4}\n"))
    assert scripts.global_tags == {"LUCK": 3}
    assert [problem.rule for problem in scripts.problems] == ["undeclared-tag"]


def test_tags_file_declares_early():
    files = {"Ruleset/a.rul": declare(), "Ruleset/b.rul": "extended:\n  tagsFile: Ruleset/a.rul\n" + USE}
    assert (values(files), problems(files)) == ({"LUCK": 5}, [])


@pytest.mark.parametrize("path", ["a.rul", "ruleset/a.rul", "Ruleset\\a.rul", "./Ruleset/a.rul"])
def test_tags_file_is_compared_letter_for_letter(path):
    (problem,) = problems({"Ruleset/a.rul": declare(), "Ruleset/b.rul": f"extended:\n  tagsFile: {path}\n"})
    assert problem.rule == "bad-tags-file"
    assert problem.message.endswith("Did you mean `Ruleset/a.rul`?")


@pytest.mark.parametrize("path", ["../outside.rul", "{folder}/outside.rul", "notes.txt"])
def test_tags_file_reads_only_rulesets_of_the_mod(path, tmp_path):
    (tmp_path / "outside.rul").write_text(declare())
    text = f"extended:\n  tagsFile: '{path.format(folder=tmp_path.as_posix())}'\n"
    scripts = load_scripts(load_ruleset([write_mod(tmp_path / "mod", {"a.rul": text, "notes.txt": declare()})]))
    assert (dict(scripts.declared), [problem.rule for problem in scripts.problems]) == ({}, ["bad-tags-file"])


def test_a_master_lends_its_tags_and_its_number_but_not_its_files(tmp_path):
    base = {"metadata.yml": "id: base\nisMaster: true\nreservedSpace: 3\n", "tags.rul": declare(kind="RuleList")}
    write_mod(tmp_path / "base", base)
    items = "".join(f"  - {{type: {name}, tags: {{LUCK: {name}}}}}\n" for name in ("current", "master", "own", "other"))
    own = {"metadata.yml": "id: own\nmaster: base\n", "a.rul": f"extended: {{tagsFile: tags.rul}}\nitems:\n{items}"}
    ruleset = load_ruleset([write_mod(tmp_path / "own", own)])
    scripts = load_scripts(ruleset)
    assert [scripts.tags(entry)["LUCK"] for entry in ruleset.entries("items").values()] == [3000, 0, 3000, -1]
    assert [problem.rule for problem in scripts.problems] == ["bad-tags-file"]

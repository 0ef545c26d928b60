"""Past each limit the loader refuses, and in little memory. Large limits are lowered here to keep the input small."""

import tracemalloc
from contextlib import contextmanager

import pytest

from auditor import limits, spelling
from auditor.limits import MIB, LimitError
from auditor.ruleset.load import load_ruleset
from tests.disk import zipped
from tests.support import METADATA, lint, load, write_mod
from tests.trees import parsed


@contextmanager
def within(size):
    load("items: []")  # the schemas are read once
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < size
    finally:
        tracemalloc.stop()


def refused(ruleset):
    return [problem.node.source.name for problem in ruleset.problems if problem.rule == "limit-exceeded"]


def chain(first, link, length):
    """Anchors of which each one uses the one before, which `link` calls `@`."""
    return f"a0: &a0 {first}\n" + "".join(f"a{n + 1}: &a{n + 1} {link.replace('@', f'*a{n}')}\n" for n in range(length))


BOMBS = {
    "lists": chain("[0]", "[@, @, @, @]", 40),
    "blocks": chain("{x: 0}", "{x: @, y: @}", 60),
    "merges": chain("{x: 0}", "{<<: @, y: @, z: @}", 60),
    "long text": chain("x" * 20_000, "[@, @, @, @, @, @, @, @, @, @]", 4),
    "deep aliases": chain("[]", "[@]", 2000),
    "brackets": "a: " + "[" * 100_000,
    "braces": "a: " + "{a: " * 100_000,
    "dashes": "a:\n" + "- " * 100_000 + "x",
    "colons": "a: " * 100_000 + "x",
    "indentation": "".join(" " * depth + "a:\n" for depth in range(1000)),
}


@pytest.mark.parametrize("name", BOMBS)
def test_aliases_and_nesting(name):
    with within(8 * MIB):
        assert refused(load(BOMBS[name].encode())) == ["example.rul"]


@pytest.mark.parametrize("irregular", ["", "z: 1\t\n"])
def test_the_deepest_nesting_that_is_allowed_can_be_checked(irregular):
    text = "".join(" " * depth + "a:\n" for depth in range(limits.NESTING))
    assert [finding.rule for finding in lint(text + text + irregular)] == ["unknown-key"] * (2 + bool(irregular))


@pytest.mark.parametrize(("length", "rules"), [(64, []), (65, ["bad-ref-node"])])
def test_chain_of_ref_nodes_has_the_games_own_limit(length, rules):
    text = chain("{weight: 7}", "{refNode: @}", length - 1) + f"items: [{{type: A, refNode: *a{length - 1}}}]"
    ruleset = load(text)
    assert [problem.rule for problem in ruleset.problems] == rules
    assert rules or ruleset.entries("items")["A"].get("weight").text == "7"


def test_large_file_is_not_read_to_its_end(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", MIB)
    files = {"metadata.yml": METADATA, "big.rul": b" " * (16 * MIB), "small.rul": "items: [{type: A}]"}
    for mod in (write_mod(tmp_path / "m", files), zipped(tmp_path / "m.zip", files)):
        with within(4 * MIB):
            ruleset = load_ruleset([mod])
        assert (refused(ruleset), list(ruleset.entries("items"))) == (["big.rul"], ["A"])


def test_file_with_too_many_values_is_not_parsed():
    text = b"a: [" + b"0," * limits.FILE_MARKS + b"]"
    with within(4 * len(text)):
        assert refused(load(text)) == ["example.rul"]


@pytest.mark.parametrize(
    ("limit", "text"), [("MOD_BYTES", "#" * 400), ("MOD_MARKS", "#\n" * 400)], ids=["size", "marks"]
)
def test_files_count_together_also_across_the_mods_of_a_zip(tmp_path, monkeypatch, limit, text):
    monkeypatch.setattr(limits, limit, 1000)
    assert refused(load({f"{number}.rul": text for number in range(4)})) == ["1.rul", "0.rul"]
    files = {
        f"{mod}/{name}": text if "rul" in name else "master: a"
        for mod in "bcd"
        for name in (f"{mod}.rul", "metadata.yml")
    }
    archive = zipped(tmp_path / "m.zip", files | {"a/metadata.yml": "isMaster: true"})
    assert refused(load_ruleset([archive])) == ["d.rul"]


def test_too_many_files(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOD_FILES", 10)
    files = {"metadata.yml": METADATA} | {f"{number}.png": "" for number in range(11)}
    for mod in (write_mod(tmp_path / "m", files), zipped(tmp_path / "m.zip", files)):
        with pytest.raises(LimitError, match="holds over 10 "):
            load_ruleset([mod])


def test_huge_list_of_contents_is_not_read(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", MIB)
    archive = zipped(tmp_path / "m.zip", {f"{number:060000}": "" for number in range(50)})
    with within(MIB), pytest.raises(LimitError, match="list of contents"):
        load_ruleset([archive])


def test_deep_folders():
    with pytest.raises(LimitError, match="folders nested"):
        load({"a/" * (limits.FOLDER_DEPTH + 1) + "a.rul": ""})


def test_too_many_mods(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MODS", 3)
    files = {f"m{number}/metadata.yml": f"isMaster: true\nmaster: m{number + 1}" for number in range(4)}
    for mod in (write_mod(tmp_path / "all", files) / "m0", zipped(tmp_path / "m.zip", files)):
        with pytest.raises(LimitError, match="over 3 mods"):
            load_ruleset([mod])


def test_endless_stray_tabs_give_a_bounded_number_of_problems():
    document = parsed("a:\n" + "  \t\n" * 50_000 + "  b: 1\n")
    assert (len(document.problems), document.root.get("a", "b").text) == (limits.STRAY_PLACES, "1")


def test_findings_do_not_repeat_a_huge_line_or_id():
    found = lint(f"items: [{{type: {'A' * 100_000}, wieght: 1, size: x}}]")
    assert {"unknown-key", "wrong-type"} <= {finding.rule for finding in found}
    assert max(len(repr(finding)) for finding in found) < 10_000


def test_search_for_near_misses_stops_but_keeps_its_answers(monkeypatch):
    monkeypatch.setattr(spelling, "SEARCHES", 2)
    speller = spelling.Speller(["RIFLE", "PISTOL"])
    assert [speller.nearest(name) for name in ("RIFEL", "pistol", "RIFL", "RIFEL")] == [
        "RIFLE",
        "PISTOL",
        None,
        "RIFLE",
    ]

"""Safe fixes keep what the game loads, and every byte that is not theirs: in made-up files, and in the real mods."""

import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor import api
from auditor.syntax.nodes import Map, Seq
from tests.support import SHARED, needs_shared, write_mod


def plain(node):
    if isinstance(node, Map):
        return node.tag, {key: plain(value) for key, value in node.by_key.items()}
    return (node.tag, [plain(item) for item in node.items]) if isinstance(node, Seq) else node.text


def merged_values(project):
    sections = project.ruleset.sections.items()
    entries = [(section, name, plain(entry.merged)) for section, each in sections for name, entry in each.items()]
    return plain(project.ruleset.settings), entries


def errors(project):
    return [each for each in api.check(project, damage=False).findings if each.severity == "error"]


VALUES = {
    "weight": ["1", "2", "'2'", "&n 2", "*n", "\n      3"],
    "name": ["A", '"B # b"', "|\n      two\n      lines", "one\n      more", "Ж", ""],
    "categories": [
        "[]",
        "[A, B]",
        "[A,\n  B\n    ]",
        "!add [A]",
        "\n    - A\n    - B",
        "\n      - A # first\n      - B",
    ],
    "costAuto": ["{time: 1, time: 1}", "{time: 1,\n time: 1, energy: 2}", "*cost", "\n      time: 1\n      time: 1"],
    "damageAlter": ["{ToStun: 1, ToStun: 2}", "\n      ToStun: 1\n      ToTile: 1\n      ToStun: 3"],
    "recoveryDividers": ["{X: 1, X: 2, X: 1}", "\n      X: 1\n      Y: 1\n      X: 2\n      X: 2"],
    "refNode": ["*base"],
    "<<": ["*base"],
}
PAIRS = [f"    {key}: {value}".replace(": \n", ":\n") for key, values in VALUES.items() for value in values]
BETWEEN = ["", "", "", " # after", "\n", "\n    # beside", "\n        # deeper", "\n# left"]
TEMPLATES = "base: &base\n  weight: &n 7\n  weight: 7\n  costAuto: &cost {time: 9}\nitems:\n"
entries = st.lists(st.builds(str.__add__, st.sampled_from(PAIRS), st.sampled_from(BETWEEN)), min_size=2, max_size=8)
forms = st.tuples(st.sampled_from(["utf-8", "utf-8-sig", "cp1251"]), st.sampled_from(["\n", "\r\n", "\r\r\n"]))


def stored(text, form):
    return text.replace("\n", form[1]).encode(form[0])


def fixed(data):
    """What the game loads before and after, and the new bytes."""
    with tempfile.TemporaryDirectory() as folder:
        mod = write_mod(Path(folder, "example"), data)
        before = api.load(mod)
        result = api.fix(before)
        assert (result.failures, api.fix(result.project).files) == ([], [])
        return before, result.project, (mod / "example.rul").read_bytes()


@settings(max_examples=50)
@given(st.lists(entries, min_size=1, max_size=3), forms)
def test_removing_repeats_keeps_the_merged_values_and_the_comments(entries, form):
    text = TEMPLATES + "".join("  - type: X\n" + "\n".join(lines) + "\n" for lines in entries)
    data = stored(text, form)
    before, after, new = fixed(data)
    assert before.gaps() == after.gaps()
    assert merged_values(before) == merged_values(after)
    old_bytes = iter(data)
    assert all(byte in old_bytes for byte in new)  # nothing but deletions
    words = (b"# after", b"# beside", b"# deeper", b"# left", b"# first")
    assert [new.count(word) for word in words] == [data.count(word) for word in words]


# Each line as it should be, and then with slips.
LINES = [
    ["    weight: 4", "    weight:\t4", "    weight: 4.0", "    weight:\t4.", "    weight: 4\n    weight: 4"],
    ["    categories: [] # Жук", "    categories: []# Жук", "    categories: []\t\t# Жук"],
    ["", "\t", "  \t "],
    ['    confAuto: {name: "Ж", shots: 2}', '    confAuto: {name: "Ж", shots: 2.0, name: "Ж"}\t'],
    ["    twoHanded: true", "    twoHanded: yes"],
]


@settings(max_examples=20)
@given(st.lists(st.tuples(*map(st.sampled_from, LINES)), min_size=1, max_size=3), forms)
def test_slips_are_undone_byte_for_byte(entries, form):
    def ruleset(entries):
        return "items:\n" + "\n".join(f"  - type: X{at}\n" + "\n".join(lines) for at, lines in enumerate(entries))

    right = [[forms[0] for forms in LINES]] * len(entries)
    assert fixed(stored(ruleset(entries), form))[2] == stored(ruleset(right), form)


def test_mixed_line_ends_and_encodings_stay():
    data = b"# \xe9 \xd0\x96\r\nitems:\n  - {name: \xd0\x96\xff, weight: 4.0, type: X}\r\r\n# end\r"
    assert fixed(data)[2] == data.replace(b"4.0", b"4")


@needs_shared
@pytest.mark.parametrize("name", sorted(path.name for path in SHARED.glob("mods/*/")))
def test_real_mod(name, tmp_path):
    mod = shutil.copytree(SHARED / "mods" / name, tmp_path / name, copy_function=shutil.copyfile)
    for folder in (mod, *mod.glob("**/")):
        folder.chmod(0o755)
    before = api.load(mod, SHARED / "game", SHARED / "mods")
    result = api.fix(before)
    assert result.failures == []
    if result.files:
        assert api.fix(result.project, write=False).files == []
        assert merged_values(result.project) == merged_values(before)
    if name == "nuclear":
        assert (bool(errors(before)), errors(result.project)) == (True, [])

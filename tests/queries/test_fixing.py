"""What each fix makes of a text."""

from textwrap import dedent

import pytest

from auditor import api
from tests.support import write_mod

HEAD = "items:\n  - type: STR_LAMP\n"


def fixed(tmp_path, text, unsafe=False, **other_files):
    """The text after `fix`. A second run must find nothing to do."""
    mod = write_mod(tmp_path / "example", {"example.rul": text.encode(), **other_files})
    result = api.fix(api.load(mod), unsafe)
    assert result.failures == []
    assert api.fix(result.project, unsafe).files == []
    return (mod / "example.rul").read_bytes().decode()


SAFE = [
    # White space
    ("    weight:\t9\n", "    weight: 9\n"),
    ("    weight:\t \t9  # heavy\n", "    weight: 9  # heavy\n"),
    ("    categories: []\t\n", "    categories: []\n"),
    ("    categories: []\t# none\n", "    categories: [] # none\n"),
    ("    categories: []# none\n", "    categories: [] # none\n"),
    ("    categories: []\n  \t\n    weight: 9\n", "    categories: []\n\n    weight: 9\n"),
    ("    categories: []\n  \t # why\n    weight: 9\n", "    categories: []\n  # why\n    weight: 9\n"),
    ("  - {type: STR_BOX}  \n  - {type: STR_BAG} \t\n", "  - {type: STR_BOX}\n  - {type: STR_BAG}\n"),
    ("\xa0 \xa0 weight:\xa09\n\xa0 \xa0 size: 1\n", "    weight: 9\n    size: 1\n"),
    # Numbers and switches
    ("    weight: 40.0  # kg\n", "    weight: 40  # kg\n"),
    ("    weight: '40.'\n    costSell: 7,\n    costBuy: -0.0\n", "    weight: '40'\n    costSell: 7\n    costBuy: 0\n"),
    ("    weight: &w !!int 4.00\n    costSell: *w\n", "    weight: &w !!int 4\n    costSell: *w\n"),
    ("    twoHanded: Yes\n    recover: OFF\n", "    twoHanded: true\n    recover: false\n"),
    ("    confAuto: {shots: 3.0, arcing: no}\n", "    confAuto: {shots: 3, arcing: false}\n"),
    # Repeated keys
    ("    weight: 4\n    size: 1\n    weight: 4\n", "    weight: 4\n    size: 1\n"),
    ("    weight: 4\n    weight: 5\n    weight: 4", "    weight: 4\n"),
    ("    weight: 4\n    weight: 4  # why\n", "    weight: 4\n    # why\n"),
    ("    weight: &w 4\n    weight: *w\n", "    weight: &w 4\n"),
    ("    costAuto:\n      time: 5\n    costAuto:\n      time: 5\n\n", "    costAuto:\n      time: 5\n\n"),
    ("    costAuto: {time: 5, time: 5, energy: 1}\n", "    costAuto: {time: 5, energy: 1}\n"),
    ("    costAuto: {\n      time: 5,\n      time: 5,\n    }\n", "    costAuto: {\n      time: 5,\n    }\n"),
    ("    damageAlter: {ToStun: 1, ToStun: 2}\n", "    damageAlter: {ToStun: 1}\n"),
    ("    recoveryDividers: {STR_LAMP: 1, STR_LAMP: 2}\n", "    recoveryDividers: {STR_LAMP: 2}\n"),  # the last counts
    # One fix overlaps another, or shows only after it
    ("    weight: 4.0\n    weight:\t4.0\n", "    weight: 4\n"),
    ("\xa0   weight: 4.0\n    size: 1\n", "    weight: 4\n    size: 1\n"),
]
UNSAFE = [
    ("    Weight: 4\n    costSel: 9\n", "    weight: 4\n    costSell: 9\n"),
    ('    "wieght": 4.0\n', '    "weight": 4\n'),
    ("    weight: 4.6\n    costSell: 50%\n", "    weight: 5\n    costSell: 50\n"),
    ("    size: 0,5\n", "    size: 0.5\n"),
    ("    compatibleAmmo: [STR_LMAP]\n", "    compatibleAmmo: [STR_LAMP]\n"),
    ("    compatibleAmmo: [STR_LAMP STR_LAMP]\n", "    compatibleAmmo: [STR_LAMP, STR_LAMP]\n"),
    ("    weight: &heavy 4\n    costSell: *haevy\n", "    weight: &heavy 4\n    costSell: *heavy\n"),
    ("    weight:4\n    size: 1\n", "    weight: 4\n    size: 1\n"),
    ("    weight: \t4\n", "    weight: 4\n"),
    ("\tweight: 4\n\tsize: 1\n", "    weight: 4\n    size: 1\n"),
    ("  - tpye: STR_BOX\n", "  - type: STR_BOX\n"),
    ("  - override: STR_LMAP\n", "  - override: STR_LAMP\n"),
    ("    costAuto: {time: 5, time: 6}\n", "    costAuto: {time: 5}\n"),  # the game may read either
    ("    costAuto:\n      time: 5\n    costAuto:\n      energy: 5\n", "    costAuto:\n      time: 5\n"),
]
NEVER = [
    "    weight: 4\n    weight: &w 4\n    costSell: *w\n",
    "    costAuto:\n      time: 5\n    costAuto:\n      # why\n      time: 5\n",
    "    weight: 4\n    type: STR_BOX\n",
    "    weight: 4\nitems:\n  - type: STR_BOX\n",
    "    weight: 4\n    Weight: 5\n",
    "    costSell: 5.000\n    costBuy: 1,500\n",
    "  - override: STR_LAMP2\n",
    "    size: &s 0.5\n    weight: *s\n",
    "    weight: 4\n    name: |\n      a\n    weight: 4\n      # not a part of the name\n",
    "    weight: 4.0  # oxce-audit: ignore[wrong-type]\n",
]


@pytest.mark.parametrize(("before", "after"), SAFE)
def test_safe_fix(tmp_path, before, after):
    assert fixed(tmp_path, HEAD + before) == HEAD + after


@pytest.mark.parametrize(("before", "after"), UNSAFE)
def test_unsafe_fix_is_made_only_when_asked_for(tmp_path, before, after):
    assert fixed(tmp_path, HEAD + before) == HEAD + before
    assert fixed(tmp_path, HEAD + before, unsafe=True) == HEAD + after


@pytest.mark.parametrize("text", NEVER)
def test_what_is_never_fixed(tmp_path, text):
    assert fixed(tmp_path, HEAD + text, unsafe=True) == HEAD + text


def test_a_key_that_a_merge_brings_stays_in_its_template(tmp_path):
    text = "base: &base\n  weight: 4\n" + HEAD + "    weight: 4\n    weight: 4\n    <<: *base\n"
    assert fixed(tmp_path, text).startswith("base: &base\n  weight: 4\n")


def test_a_repeat_in_an_entry_without_an_index_is_not_sure_to_be_ignored(tmp_path):
    text = "regions:\n  - type: STR_NORTH\n    cost: 1\n    cost: 2\n"
    assert fixed(tmp_path, text) == text


@pytest.mark.parametrize(
    "path", ["Art\\lamp1.png", "./Art/lamp1.png", "Pictures/lamp1.png", "Art/lamb1.png", "Art/lamp2.png"]
)
def test_paths(tmp_path, path):
    text = "extraSprites:\n  - type: LAMP\n    singleImage: true\n    files:\n      0: {}\n"
    meant = path if "2" in path else "Art/lamp1.png"  # the next of a series is another picture
    assert fixed(tmp_path, text.format(path), unsafe=True, **{"Art/lamp1.png": b"PNG"}) == text.format(meant)


@pytest.mark.parametrize(("start", "end"), [("```yaml\n", "```"), ("[code]\n", "[/code]\n")])
def test_a_ruleset_from_a_forum_post(tmp_path, start, end):
    assert fixed(tmp_path, start + HEAD + end) == HEAD


def test_a_file_that_is_indented_with_tabs_throughout(tmp_path):
    text = "items:\n\t- type: A\n\t\tcostAuto:\n\t\t\ttime: 1\n\t\tweight: 1\n\t- type: B\n"
    assert fixed(tmp_path, text, unsafe=True) == text.replace("\t", "  ")


def test_the_earlier_of_two_texts_goes_only_when_asked_for(tmp_path):
    text = 'en-US:\n  STR_LAMP: "Old"\n  STR_LAMP: "New"\n'
    fixed(tmp_path, HEAD, **{"Language/en-US.yml": text})
    assert (tmp_path / "example/Language/en-US.yml").read_text() == text
    fixed(tmp_path, HEAD, unsafe=True)
    assert (tmp_path / "example/Language/en-US.yml").read_text() == 'en-US:\n  STR_LAMP: "New"\n'


def test_tags(tmp_path):
    text = dedent("""\
        extended:
          tags:
            RuleItem:
              GLOW: int
              HEAT: int
        items:
          - type: STR_LAMP
            tags: {GLOW: 2.0, HAET: 1}
        """)
    assert fixed(tmp_path, text, unsafe=True) == text.replace("2.0, HAET", "2, HEAT")


def test_the_keys_of_a_fork_are_not_guessed_at(tmp_path):
    metadata = "id: example\nisMaster: true\nrequiredExtendedEngine: Other\n"
    text = HEAD + "    weights: 4\n"
    assert fixed(tmp_path, text, unsafe=True, **{"metadata.yml": metadata}) == text


def test_a_rule_that_is_switched_off_fixes_nothing(tmp_path):
    text = HEAD + "    weight: 4.0\n    size: 1\n    size: 1\n"
    config = {"oxce-audit.toml": '[rules]\nredundant-key = "off"\n'}
    assert fixed(tmp_path, text, **config) == text.replace("4.0", "4")


def test_metadata_and_texts_are_fixed_too(tmp_path):
    files = {"metadata.yml": "id: example\nisMaster: true\nreservedSpace: 2.0\n"}
    fixed(tmp_path, HEAD, **files, **{"Language/en-US.yml": 'en-US:\n  STR_LAMP: "Lamp"# short\n'})
    assert (tmp_path / "example/metadata.yml").read_text().endswith("reservedSpace: 2\n")
    assert (tmp_path / "example/Language/en-US.yml").read_text().endswith('"Lamp" # short\n')

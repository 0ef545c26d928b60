import re
import shutil

import pytest

from tests.output.report.pages import EXAMPLE, WAR, gun, make, ruleset, vest
from tests.repositories import commit
from tests.support import run, write_mod

CLEAN = ruleset([gun("GUN")], [vest("VEST")])


def markdown(*arguments):
    result = run("report", *arguments, "--format", "markdown")
    assert result.exit_code == 0, result.output
    return result.stdout


def test_the_page_goes_to_report_html_and_is_the_same_each_time(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("report", EXAMPLE)
    assert (result.exit_code, result.stdout, result.stderr) == (0, "", "Wrote report.html.\n")
    first = (tmp_path / "report.html").read_bytes()
    assert b"default-src 'none'" in first
    assert make(tmp_path, EXAMPLE).read_bytes() == first


def test_markdown():
    text = markdown(EXAMPLE)
    assert "Can I release? **Read the warnings first.**" in text
    assert "- **Cutting laser grows stronger with distance** (`STR_CUTTING_LASER`)." in text
    assert "Sides and stages cannot be told, because there is no `startingBase`." in text
    assert "| warning | `Ruleset/items.rul:144` | `STR_BLASTING_CHARGE` | `unknown-key` |" in text
    assert "Karabiner `STR_CARBINE`" in markdown(WAR, "--language", "de")


def test_markdown_answers_the_questions_of_a_campaign():
    text = markdown(WAR)
    assert "Fangs `STR_FANGS` of Dust rat on Work clothes `STR_WORK_CLOTHES`" in text
    assert "| Duelling pistol `STR_DUELLING_PISTOL` | Revolver `STR_REVOLVER` | +56% | **nothing: pointless** |" in text
    assert "| 3 | the topic `STR_MAGNETICS` waits for the topic `STR_COILS`" in text


def test_a_report_says_what_it_was_narrowed_to():
    text = markdown(WAR, "--side", "player", "--target-stage", "1", "--difficulty", "4")
    assert "This report holds only the player attacks. This report holds only the targets of stage 1." in text
    assert "enemies are as on Superhuman" in text
    assert "STR_POACHER" in text
    assert "STR_ORE_CRAWLER" not in text
    assert "The enemies against the player" not in text


def test_markdown_keeps_names_as_text_and_marks_what_is_not_exact(tmp_path):
    unknown = vest("VEST", scripts={"hitUnit": "rules.getSpriteOffsetHit power 1; return power part side;"})
    rules = ruleset(
        [gun("GUN")], [unknown], units=[{"type": "RAT", "armor": "VEST", "standHeight": 20, "stats": {"health": 50}}]
    )
    files = {"example.rul": rules, "Language/en-US.yml": "en-US:\n  GUN: '<img> | x'\n"}
    text = markdown(write_mod(tmp_path, files))
    assert re.search(r"\*\*\?[^*]+\*\*: \\<img\\> \\\| x `GUN` on `RAT`", text)


@pytest.mark.parametrize(
    ("files", "answer"),
    [
        ("", "**Yes, as far as the rulesets tell.** There are no errors and no warnings."),
        (ruleset([gun("GUN", "many")]), "**Not yet.** There is 1 error to fix first."),
        ("items:\n  - type: A\n    wieght: 1\n", "**Read the warnings first.**"),
        ({"a.rul": "items: [{type: A, wieght: 1}]", "oxce-audit.toml": 'fail-on = "warning"'}, "**Not yet.**"),
        (
            "items:\n  - type: A\n    wieght: 1 # oxce-audit: ignore[unknown-key]\n",
            "other than those that were accepted",
        ),
        ({"metadata.yml": "id: example\nmaster: absent\n"}, "**Cannot tell.**"),
    ],
)
def test_the_verdict(tmp_path, files, answer):
    assert answer in markdown(write_mod(tmp_path / "mod", files))


def test_an_anomaly_is_the_strongest_finding_of_its_rule(tmp_path):
    guns = [gun(name, powerRangeReduction=-gain) for name, gain in {"FIRST": 1, "STRONGEST": 5, "LAST": 2}.items()]
    assert "**STRONGEST grows stronger with distance**" in markdown(write_mod(tmp_path, ruleset(guns, [vest("VEST")])))


def test_against_a_revision(tmp_path):
    commit(mod := write_mod(tmp_path, CLEAN))
    write_mod(mod, ruleset([gun("GUN", 55)], [vest("VEST")]))
    text = markdown(mod, "--against", "HEAD")
    assert "## Changes from HEAD to this version" in text
    assert "`power` `40` -> `55`" in text


def test_a_report_tells_nothing_of_the_folders_of_its_author(tmp_path):
    mod = shutil.copytree(EXAMPLE, tmp_path / "private/new")
    old = write_mod(tmp_path / "private/old", "items:\n  - {type: A, weight: 1, weight: 2}\n")
    assert "private" not in make(tmp_path, mod, "--against", old).read_text(encoding="utf-8")
    (mod / "broken.rul").write_text("items: [\n")
    assert "private" not in make(tmp_path, mod).read_text(encoding="utf-8")
    assert "private" not in markdown(mod, "--against", old)


@pytest.mark.parametrize(("option", "complaint"), [("--language", "no texts in `nope`"), ("--against", "nope")])
def test_a_failed_run_leaves_the_old_report(tmp_path, option, complaint):
    commit(mod := write_mod(tmp_path / "mod", CLEAN))
    (old := tmp_path / "report.html").write_text("old")
    result = run("report", mod, "--output", old, option, "nope")
    assert (result.exit_code, old.read_text()) == (2, "old")
    assert complaint in result.stderr


def test_an_output_that_cannot_be_written(tmp_path):
    result = run("report", EXAMPLE, "--output", tmp_path / "absent/report.html")
    assert result.exit_code == 2
    assert "Cannot write" in result.stderr

import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from auditor import api
from auditor.config.config_file import read_config
from auditor.errors import AuditError
from auditor.settings import Settings
from tests.disk import make_link
from tests.repositories import commit
from tests.support import run, write_mod

FILES = {
    "Ruleset/old/a.rul": "items:\n  - type: STR_OLD\n    luck: 1\n",
    "Ruleset/b.rul": "items:\n  - type: STR_NEW\n    luck: 1\n  - type: STR_DEBUG_GUN\n    luck: 1\n",
}


def config_of(tmp_path, text):
    (tmp_path / "oxce-audit.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_config(tmp_path / "oxce-audit.toml")


def unknown_keys(mod):
    findings = api.check(api.load(mod), damage=False).findings
    return {finding.entry: finding.severity for finding in findings if finding.rule == "unknown-key"}


@pytest.mark.parametrize(
    ("config", "severities"),
    [
        ("", ("warning", "warning", "warning")),
        ('[rules]\nunknown-key = "off"', (None, None, None)),
        ('[rules]\n"*" = "off"\nunknown-key = "error"', ("error", "error", "error")),
        ('[[overrides]]\nfiles = ["ruleset/old"]\nrules.unknown-key = "note"', ("note", "warning", "warning")),
        ("[[overrides]]\nfiles = 'Ruleset\\b.rul'\nrules.unknown-key = 'off'", ("warning", None, None)),
        ('[[overrides]]\nfiles = "**/b.rul"\nentries = "*_DEBUG_*"\nrules."*" = "off"', ("warning", "warning", None)),
        (
            'rules.unknown-key = "off"\n[[overrides]]\nfiles = "a.rul"\nrules.unknown-key = "on"',
            ("warning", None, None),
        ),
        ('extra-keys = ["items.lu*"]', (None, None, None)),
        ('extra-keys = ["*.luck"]', (None, None, None)),
        ('extra-keys = ["armors.luck"]', ("warning", "warning", "warning")),
    ],
)
def test_rules_by_file_and_entry(tmp_path, config, severities):
    found = unknown_keys(write_mod(tmp_path / "mod", FILES | {"oxce-audit.toml": config}))
    assert tuple(map(found.get, ("STR_OLD", "STR_NEW", "STR_DEBUG_GUN"))) == severities


def test_fills_the_settings(tmp_path):
    config = config_of(
        tmp_path,
        'undefined-names = ["STR_NEVER"]\nextra-keys = ["items.damageAlter.ToLuck", "diplomacy"]\n'
        '[damage]\nranges = [10, 2, 10]\nfacings = ["rear", "front"]\nattacker = { psiSkill = 70 }',
    )
    extra = {"items.damageAlter": ("ToLuck",), "": ("diplomacy",)}
    assert config.settings == Settings((2, 10), ("front", "rear"), {"psiSkill": 70}, {}, ("STR_NEVER",), extra)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_reads_files_as_windows_saves_them(tmp_path, encoding):
    text = "# réglages\r\ngame = 'games\\OXCE'\r\n"
    assert config_of(tmp_path, text.encode(encoding)).game == tmp_path / "games/OXCE"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r", "\r\r\n"])
def test_letter_case_odd_spaces_and_line_ends_make_no_difference(tmp_path, encoding, line_end):
    text = '# it\'s\xa0mine\nfail-on\xa0=\xa0"WARNING"\xa0# x\n[damage]\n\xa0 facings = ["Rear "]\n'
    config = config_of(tmp_path, text.replace("\n", line_end).encode(encoding))
    assert (config.fail_on, config.settings.facings) == ("warning", ("rear",))


def test_the_search_from_a_link_stays_in_the_repository_of_its_target(tmp_path):
    mod = write_mod(tmp_path / "repository/mod", FILES)
    commit(mod.parent)
    (tmp_path / "game").mkdir()
    (tmp_path / "game/oxce-audit.toml").write_text('fail-on = "never"')
    make_link(tmp_path / "game/linked", mod)
    assert api.load(tmp_path / "game/linked").config.fail_on == "error"
    (mod.parent / "oxce-audit.toml").write_text('fail-on = "note"')
    assert api.load(tmp_path / "game/linked").config.fail_on == "note"


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("\nfail_on = 'error'", "2:1", "Did you mean `fail-on`?"),
        ("fail-on = 'warnings'", "1:11", "Did you mean `warning`?"),
        ("[rules]\r\n  unkown-key = 'off'", "2:3", "Did you mean `unknown-key`?"),
        ("[rules]\nunknown-key = false", "2:15", 'one of "off", "on"'),
        ("[rules]\nunknown-key = off", "2:15", "needs quotes"),
        ("[rules]\ngame = 'x'", "2:1", "belongs at the top"),
        ("fail-on = \u201cnote\u201d", "1:11", "typographic quote"),
        ("fail\u2013on = 'note'", "1:5", "U+2013 (en dash)"),
        ("\n\u200bfail-on = 'note'", "2:1", "U+200B (zero width space)"),
        ("fail-on = 'n\u043ete'", "1:11", "cyrillic small letter o"),
        ("game = 'My\xa0Game'", "1:8", "U+00A0 (no-break space)"),
        ("game = '\u0418\u0433\u0440\u0430'".encode("cp1251"), "1:8", "Save the file as UTF-8"),
        ("# old Mac\rfail-on = 'x'\r", "2:11", "cannot be `x`"),
        ("[[balance]]\nkill = { max = 0,5 }", "2:20", "with a dot"),
        ("```toml\nfail-on = 'note'\n```", "1:1", "only marks code"),
        ("[rule]", "1:2", "Did you mean `rules`?"),
        ('game = "C:\\Games\\OXCE"', "1:13", "forward slashes"),
        ('game = "C:\\temp"', "1:8", "forward slashes"),
        ("game = '\\\\host\\share'", "1:8", "network path"),
        ("game: here", "1:5", "`key = value`"),
        ("baseline = '../elsewhere.json'", "1:12", "leads outside"),
        ("baseline = 'items.rul'", "1:12", "must end in `.json`"),
        ("extra-keys = ['armours.luck']", "1:15", "Did you mean `armors`?"),
        ("extra-keys = ['items.damageAltar.ToLuck']", "1:15", "Did you mean `items.damageAlter`?"),
        ("[thresholds]\nunknown-key.size = 1", "2:1", "has no thresholds"),
        ("[damage]\nranges = [1,\n  2.5]", "3:3", "a whole number from 0 to 1,000, not `2.5`"),
        (f"[damage]\nranges = {list(range(99))}", "2:10", "more than 32"),
        ("[damage]\nfacings = []", "2:11", "is empty"),
        ("[damage]\nfacings = ['back']", "2:12", "Choose from `front`"),
        ("[damage.attacker]\nstrenght = 1", "2:1", "Did you mean `strength`?"),
        ("[[overrides]]\nrules = {}", "1:3", "`files` or `entries`"),
        ("[[balance]]\nname = 'a'\nkill.max = 1\n[[balance]]\nname = 'b'", "4:3", "and a limit"),
        ("[[balance]]\nname = 'a'\npenetrate = { max = 5 }", "3:21", "from 0 to 1, not `5`"),
        ("[[balance]]\nname = 'a'\nhealth = { min = nan }", "3:18", "not `nan`"),
        ("[[balance]]\nname = 'a'\nhealth = { min = 9, max = 1 }", "3:10", "`min` is above `max`"),
        ("[[balance]]\nname = 'a'\nhealth = 30", "3:10", "a `min`, a `max` or both"),
    ],
)
def test_a_mistake_has_its_place_and_a_remedy(tmp_path, text, place, words):
    with pytest.raises(AuditError) as caught:
        config_of(tmp_path, text)
    assert f"oxce-audit.toml:{place}: " in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize("text", ["a = " + "[" * 9000, "a = " + "9" * 9000, "#" * 10**6], ids=["deep", "long", "large"])
def test_outsized_files_are_refused(tmp_path, text):
    with pytest.raises(AuditError, match=r"too deeply|larger than"):
        config_of(tmp_path, text)


PLACES = ["game", "mods-dirs", "baseline", "fail-on", "undefined-names", "extra-keys", "rules", "rules.unknown-key"]
PLACES += ["overrides", "overrides.rules", "thresholds", "damage", "damage.ranges", "damage.attacker.tu", "balance"]
PLACES += [f"balance.name = 'a'\nbalance.health.min = 1\nbalance.{key}" for key in ("kill", "modes", "facings")]
VALUES = st.recursive(
    st.sampled_from(["1", "-1.5", "inf", "true", "''", "'off'", "'~nobody/x.json'", '"\\u0000"', "1979-05-27"]),
    lambda inner: (
        st.lists(inner, max_size=2).map(lambda items: f"[{', '.join(items)}]") | inner.map("{{max = {}}}".format)
    ),
    max_leaves=4,
)


@settings(
    derandomize=True, deadline=None, max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(st.sampled_from(PLACES), VALUES)
def test_any_value_under_any_key_is_read_or_refused_at_its_line(tmp_path, place, value):
    try:
        outcome = f"{config_of(tmp_path, f'{place} = {value}').folder}/oxce-audit.toml:"
    except AuditError as error:
        outcome = str(error)
    assert "/oxce-audit.toml:" in outcome


def test_is_found_above_the_mod_but_not_above_its_repository(tmp_path):
    mod = write_mod(tmp_path / "repository/mods/mine", FILES)
    config_of(tmp_path, "rules.unknown-key = 'error'")
    commit(tmp_path / "repository")
    assert unknown_keys(mod)["STR_OLD"] == "warning"
    config_of(tmp_path / "repository", "rules.unknown-key = 'note'")
    assert unknown_keys(mod)["STR_OLD"] == "note"


def test_a_link_out_of_the_mod_is_not_read(tmp_path):
    mod = write_mod(tmp_path / "mod", FILES)
    (tmp_path / "private").write_text("secret = 1")
    make_link(mod / "oxce-audit.toml", tmp_path / "private")
    result = run("check", mod)
    assert (result.exit_code, "leads outside" in result.stderr, "secret" in result.output) == (2, True, False)


def test_fail_on_yields_to_the_command_line(tmp_path):
    mod = write_mod(tmp_path / "mod", FILES | {"oxce-audit.toml": "fail-on = 'warning'"})
    assert run("check", mod, "--no-damage").exit_code == 1
    assert run("check", mod, "--no-damage", "--fail-on", "error").exit_code == 0


def test_the_game_comes_from_the_flag_then_the_variable_then_the_file(tmp_path, monkeypatch):
    for count, name in enumerate(("flag", "variable", "file"), 1):
        items = "items:\n" + "".join(f"  - type: STR_{number}\n" for number in range(count))
        write_mod(tmp_path / name / "standard/xcom1", {"metadata.yml": "isMaster: true", "items.rul": items})
    mod = write_mod(tmp_path / "mod", {"metadata.yml": "id: mine", "oxce-audit.toml": "game = '../file'"})

    def items(*flags):
        return json.loads(run("check", mod, "--no-damage", "--format=json", *flags).stdout)["summary"]["items"]

    assert items() == 3
    monkeypatch.setenv("OXCE_AUDIT_GAME", str(tmp_path / "variable"))
    assert (items(), items("--game", tmp_path / "flag")) == (2, 1)


def test_another_machines_folders_are_passed_over(tmp_path):
    mod = write_mod(tmp_path / "mod", FILES | {"oxce-audit.toml": "game = 'C:\\OXCE'\nmods-dirs = ['D:\\mods']"})
    result = run("check", mod, "--no-damage")
    assert (result.exit_code, result.stderr.count("is passed over")) == (0, 2)

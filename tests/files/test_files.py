"""Files as people save and pack them, and files that lead elsewhere."""

import codecs
import os
import subprocess
import sys
import zipfile

import pytest

from auditor import api
from auditor.errors import AuditError
from auditor.ruleset.load import load_ruleset
from tests.disk import make_link, zipped
from tests.support import METADATA, ROOT, lint, load, write_mod
from tests.trees import plain

CRATE = "# Café\nitems:\n  - type: CRATE\n    name: Señor\n    wieght: 9\n"
SECRET = "hidden: 1\nextended: {tags: {RuleItem: {HIDDEN: int}}}\nitems: [{type: HIDDEN}]\n"


def findings(path):
    return [finding for finding in api.check(api.load(path), damage=False).findings if finding.severity != "note"]


def places(found):
    return [(finding.rule, finding.path_in_mod, finding.line, finding.column) for finding in found]


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(codecs.BOM_UTF8 + CRATE.encode(), id="byte-order mark"),
        pytest.param(CRATE.replace("\n", "\r\n").encode(), id="CRLF"),
        pytest.param(CRATE.replace("\n", "\r\r\n").encode(), id="CRLF twice"),
        pytest.param(CRATE.replace("\n", "\r").encode(), id="CR"),
        pytest.param(CRATE.encode("cp1252"), id="Windows-1252"),
        pytest.param(CRATE.encode("cp1252") + "# é".encode(), id="mixed"),
        pytest.param(CRATE.encode() + "# Ящик, 1252 lacks Ѓ".encode("cp1251"), id="Windows-1251"),
        pytest.param(CRATE.rstrip().encode(), id="no last line end"),
    ],
)
def test_what_the_game_loads_gives_the_same_as_a_clean_file(data):
    assert plain(load(data).entries("items")["CRATE"].merged) == {"type": "CRATE", "name": "Señor", "wieght": "9"}
    assert lint(data, "unknown-key")[0].source_line == "    wieght: 9"
    assert places(lint(data)) == places(lint(CRATE))


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_wide_encoding_is_an_error_and_the_file_is_still_checked(encoding):
    error, *others = lint(CRATE.encode(encoding))
    assert (error.rule, error.severity) == ("wrong-encoding", "error")
    assert encoding[:6].upper() in error.message
    assert "UTF-8" in error.help
    assert places(others) == places(lint(CRATE))


def test_byte_order_mark_alone_is_refused_but_an_empty_file_is_not():
    assert [finding.rule for finding in lint(codecs.BOM_UTF8)] == ["wrong-encoding"]
    assert lint(b"") == []


def test_metadata_may_have_a_mark_and_any_case(tmp_path):
    mod = write_mod(tmp_path / "m", {"metadata.yml": None, "Metadata.YML": codecs.BOM_UTF8 + METADATA.encode()})
    assert load_ruleset([mod]).mods[0].id == "example"


def test_rulesets_load_in_descending_byte_order_whatever_their_case_or_depth():
    names = ["z.rul", "a/deep/b.RUL", "a.rul", "Z.Rul2.rul", "B.rul"]
    ruleset = load(dict.fromkeys([*names, "old.rul.bak", ".git/x.rul"], "items: []"))
    assert [document.source.name for document in ruleset.documents] == names


def test_spaces_and_accents_in_paths(tmp_path):
    mod = write_mod(tmp_path / "Mes modèles [1]", {"Règles du jeu/Ящик 1.rul": CRATE})
    (finding,) = findings(mod)
    assert finding.file == f"{mod.as_posix()}/Règles du jeu/Ящик 1.rul"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux allows file names that are not Unicode")
def test_file_name_in_a_legacy_code_page(tmp_path):
    (finding,) = findings(write_mod(tmp_path / "m", {os.fsdecode(b"caf\xe9.rul"): CRATE}))
    assert finding.path_in_mod == "caf\ufffd.rul"


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_console_that_is_not_utf_8(tmp_path):
    mod = write_mod(tmp_path / "m", "items:\n  - {type: A, вес: 1}\n")
    screen, terminal = os.openpty()
    environment = os.environ | {"PYTHONIOENCODING": "cp437", "TERM": "dumb"}
    command = [sys.executable, "-m", "auditor", "check", mod, "--no-damage", "--format", "concise"]
    done = subprocess.run(command, stdout=terminal, stderr=subprocess.PIPE, env=environment, cwd=ROOT, check=False)
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert (done.returncode, done.stderr) == (0, b"")
    assert rb"`\u0432\u0435\u0441`" in shown


@pytest.mark.parametrize("folder", ["", "Big Mod/", "Big Mod\\"])
def test_zipped_mod_is_checked_like_a_folder(tmp_path, folder):
    files = {"metadata.yml": METADATA, "Ruleset/é.rul": CRATE}
    entries = {folder + name: text for name, text in files.items()} | ({folder: ""} if folder else {})
    archive = zipped(tmp_path / "mod.zip", entries)
    assert places(findings(archive)) == places(findings(write_mod(tmp_path / "m", files))) != []


def test_zip_with_a_mod_and_its_master(tmp_path):
    archive = zipped(tmp_path / "pack.zip", {"a/metadata.yml": "master: b", "b/metadata.yml": "isMaster: true"})
    assert [mod.id for mod in load_ruleset([archive]).mods] == ["b", "a"]


@pytest.mark.parametrize(
    ("name", "method"), [("one/two/metadata.yml", zipfile.ZIP_DEFLATED), ("metadata.yml", zipfile.ZIP_BZIP2)]
)
def test_zip_in_which_the_game_finds_no_mod(tmp_path, name, method):
    with pytest.raises(AuditError, match="holds no mod"):
        load_ruleset([zipped(tmp_path / "mod.zip", {name: METADATA}, method)])


def test_damaged_zip(tmp_path):
    archive = zipped(tmp_path / "mod.zip", {"metadata.yml": METADATA, "a.rul": CRATE}, zipfile.ZIP_STORED)
    data = archive.read_bytes()
    archive.write_bytes(data.replace(b"CRATE", b"CRANE"))
    assert places(findings(archive)) == [("unreadable-file", "a.rul", 1, 1)]
    (tmp_path / "cut.zip").write_bytes(data[:-30])
    with pytest.raises(AuditError, match="not a readable zip"):
        load_ruleset([tmp_path / "cut.zip"])


def test_zip_entries_that_lead_outside_are_left_out(tmp_path):
    names = ["../a.rul", "/b.rul", "x/../../c.rul", "..\\d.rul"]
    archive = zipped(tmp_path / "mod.zip", {"metadata.yml": METADATA} | dict.fromkeys(names, SECRET))
    assert load_ruleset([archive]).documents == []
    assert list(tmp_path.iterdir()) == [archive]


@pytest.mark.parametrize(
    ("name", "target", "rule"),
    [
        ("a.rul", "../outside/a.rul", "unreadable-file"),
        ("Language/en-US.yml", "../../outside/a.rul", "unreadable-file"),
        ("Ruleset", "../outside", "link-outside-mod"),
        ("self.rul", "self.rul", "unreadable-file"),
    ],
)
def test_link_that_leaves_the_mod_is_one_finding_and_is_not_read(tmp_path, name, target, rule):
    write_mod(tmp_path / "outside", {"a.rul": SECRET})
    mod = write_mod(tmp_path / "m", {"Language/de.yml": "de: {}"})
    make_link(mod / name, target)
    assert [(finding.rule, finding.source_line) for finding in findings(mod)] == [(rule, "")]
    assert load_ruleset([mod]).entries("items") == {}


@pytest.mark.parametrize("name", ["more.rul", "more"])
def test_what_could_not_be_read_may_define_anything(tmp_path, name):
    write_mod(tmp_path / "outside", {"more.rul": "", "more/a.rul": ""})
    mod = write_mod(tmp_path / "m", "research: [{name: A, dependencies: [B]}]")
    make_link(mod / name, f"../outside/{name}")
    assert load_ruleset([mod]).might_mention("B")
    assert [finding.path_in_mod for finding in findings(mod)] == [name]


def test_links_inside_the_mod_work_and_their_cycles_end(tmp_path):
    mod = write_mod(tmp_path / "m", {"Ruleset/a.rul": "items: []", "b.txt": "items: [{type: B}]"})
    make_link(mod / "Ruleset/up", "..")
    make_link(mod / "Again", "Ruleset")
    make_link(mod / "b.rul", "b.txt")
    ruleset = load_ruleset([mod])
    assert [document.source.name for document in ruleset.documents] == ["b.rul", "Ruleset/a.rul"]
    assert list(ruleset.entries("items")) == ["B"]


@pytest.mark.parametrize("absolute", [False, True])
def test_tags_file_cannot_lie_outside(tmp_path, absolute):
    outside = write_mod(tmp_path / "outside", {"a.rul": SECRET}) / "a.rul"
    path = outside.as_posix() if absolute else "../outside/a.rul"
    project = api.load(write_mod(tmp_path / "m", f"extended: {{tagsFile: '{path}'}}"))
    assert [finding.rule for finding in api.check(project, damage=False).findings] == ["bad-tags-file"]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_pipe_with_the_name_of_a_ruleset_does_not_block(tmp_path):
    mod = write_mod(tmp_path / "m", {})
    os.mkfifo(mod / "a.rul")
    assert places(findings(mod)) == [("unreadable-file", "a.rul", 1, 1)]

"""`check --watch`, and `server` without its library."""

from auditor.cli import server, watching
from tests.support import run, write_mod

ITEM = "items:\n  - type: STR_LAMP\n    battleType: 0\n    weight: 1\n"


def watched(monkeypatch, mod, *saves):
    """Each look at the disk finds the next save, and after the last one comes Ctrl-C. The output, run by run."""
    saves = list(saves)

    def sleep(seconds):
        if seconds != watching._SETTLING:
            if not saves:
                raise KeyboardInterrupt
            write_mod(mod, {"metadata.yml": None} | saves.pop(0))

    monkeypatch.setattr(watching.time, "sleep", sleep)
    result = run("check", mod, "--watch", "--no-damage", "--format", "concise")
    assert (result.exit_code, result.stderr.splitlines()[-1]) == (0, "Stopped watching.")
    return result, [part.splitlines()[1:] for part in result.stdout.split("\n== ")[1:]]


def test_it_shows_what_is_new_and_what_is_fixed(tmp_path, monkeypatch):
    mod = write_mod(tmp_path / "mod", ITEM + "    wieght: 2\n")
    moved = "# a note\n" + ITEM + "    wieght: 2\n"
    result, runs = watched(monkeypatch, mod, {"example.rul": moved}, {"example.rul": ITEM + "    size: big\n"})
    assert "example.rul:5:5: warning[unknown-key]" in result.stdout.split("\n== ")[0]
    assert [line[:15] for line in runs[0]] == ["0 new, 0 fixed."]
    assert [line.split()[0:3:2] for line in runs[1][:2]] == [
        ["fixed", "warning[unknown-key]"],
        ["new", "error[wrong-type]"],
    ]


def test_a_broken_file_fixes_nothing_and_a_bad_configuration_does_not_end_it(tmp_path, monkeypatch):
    text = ITEM + "    wieght: 2\n"
    mod = write_mod(tmp_path / "mod", text)
    saves = {"example.rul": text + "  - [\n"}, {"oxce-audit.toml": "?"}, {"oxce-audit.toml": "", "example.rul": text}
    result, runs = watched(monkeypatch, mod, *saves)
    assert [lines[-1][:15] for lines in runs] == ["1 new, 0 fixed.", "0 new, 1 fixed."]
    assert "error: " in result.stderr


def test_a_folder_of_mods_is_watched_mod_by_mod(tmp_path, monkeypatch):
    write_mod(tmp_path / "base", ITEM)
    write_mod(tmp_path / "sub", {"metadata.yml": "id: sub\nmaster: example\n", "a.rul": "items: [{update: STR_LAMP}]"})
    _, runs = watched(monkeypatch, tmp_path, {"base/example.rul": ITEM.replace("LAMP", "TORCH")})
    assert [lines[-1][:15] for lines in runs] == ["0 new, 0 fixed.", "1 new, 0 fixed."]


def test_it_writes_no_file(tmp_path):
    result = run("check", write_mod(tmp_path / "mod", ITEM), "--watch", "--fix")
    assert (result.exit_code, "writes no file" in result.stderr) == (2, True)


def test_the_server_says_what_to_install(monkeypatch):
    monkeypatch.setattr(server, "find_spec", lambda _: None)
    result = run("server")
    assert (result.exit_code, 'pip install "oxce-auditor[server]"' in result.stderr) == (2, True)

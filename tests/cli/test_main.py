"""How a run starts and ends. Most of this needs a process of its own."""

import os
import signal
import subprocess
import sys
from unittest.mock import Mock

import pytest

from auditor.cli import main, progress
from tests.arsenal import arsenal
from tests.support import ROOT, run

EXAMPLE = ROOT / "examples/frontier"
LONG_OUTPUT = ("matrix", EXAMPLE, "--format=json")  # far more than a pipe holds


def start(*arguments, python=(), **environment):
    command = [sys.executable, *python, "-m", "auditor", *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=os.environ | environment)


@pytest.mark.parametrize("name", main.COMMANDS)
def test_every_command_and_option_has_help(name):
    assert run(name, "--help").stdout.startswith(f"Usage: oxce-audit {name} ")
    summary = next(line for line in run("--help").stdout.splitlines() if line.startswith(f"  {name} "))
    assert not summary.endswith("...")
    options = [each for each in main.cli.get_command(None, name).params if each.param_type_name == "option"]
    assert [each.name for each in options if not each.help and not hasattr(each.type, "choices")] == []


@pytest.mark.parametrize("arguments", [["--help"], ["check", EXAMPLE, "--no-damage"], ["show", EXAMPLE], ["explain"]])
def test_what_needs_no_damage_imports_no_numpy(arguments):
    imports = start(*arguments, python=["-X", "importtime"]).communicate()[1].decode().split()
    assert ("click" in imports, "numpy" in imports) == (True, False)


def test_a_closed_pipe_ends_quietly():
    with start(*LONG_OUTPUT) as process:
        assert process.stdout.readline().startswith(b'{"weapon":')
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", main.PIPE_CLOSED)


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process alone")
def test_ctrl_c_ends_quietly():
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)  # a child would inherit an ignored signal
    with start(*LONG_OUTPUT) as process:
        signal.signal(signal.SIGINT, earlier)
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", main.INTERRUPTED)


def test_a_fault_of_the_tool_is_not_taken_for_a_finding():
    code = "from auditor.cli import main; main.cli = lambda **_: 1 / 0; main.main()"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, "not in your mod" in done.stderr) == (main.COULD_NOT_RUN, True)


def test_output_is_the_same_from_run_to_run(tmp_path):
    edits = ("power: 40", "power: 20"), ("frontArmor: 10", "frontArmour: 15"), ("{BLOCKS: 3}", "{BLOCKS: 5}")
    old, new = arsenal(tmp_path / "old"), arsenal(tmp_path / "new", *edits)
    for arguments in (["check", EXAMPLE], ["show", EXAMPLE], ["matrix", EXAMPLE], ["diff", old, new]):
        one, other = (start(*arguments, "--format=json", PYTHONHASHSEED=seed).communicate() for seed in "12")
        assert (one == other, one[0][:1], one[1]) == (True, b"{", b"")


def test_a_pipe_gets_utf_8_whatever_the_system_prefers(tmp_path):
    mod = arsenal(tmp_path, ("costSell", "цена"))
    assert "`цена`" in start("check", mod, "--no-damage", PYTHONIOENCODING="cp1252").communicate()[0].decode()


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_on_a_terminal_only(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("FORCE_COLOR", "1")
    with progress.progress_bar() as show:
        show("Loading", 1, 2)
    printed = capsys.readouterr()
    assert (printed.out, "Loading" in printed.err, bool(printed.err)) == ("", is_terminal, is_terminal)


@pytest.mark.parametrize(
    ("arguments", "name", "form"),
    [
        (["check"], "out.SARIF", "sarif"),
        (["check"], "out.txt", "text"),
        (["check", "--format=concise"], "out.json", "concise"),
        (["diff", EXAMPLE], "out.md", "markdown"),
        (["report"], "out.md", "markdown"),
    ],
)
def test_the_ending_of_an_output_chooses_its_format(tmp_path, monkeypatch, arguments, name, form):
    monkeypatch.chdir(tmp_path)
    assert run(*arguments, EXAMPLE, "-o", name).stdout == ""
    printed = run(*arguments, EXAMPLE, "--format", form, "--output", "-").stdout
    assert {path.name: path.read_text(encoding="utf-8") for path in tmp_path.iterdir()} == {name: printed}


def test_a_pattern_is_not_replaced_by_file_names_on_windows(monkeypatch):
    options = {}
    monkeypatch.setattr(main, "cli", options.update)
    for name in ("gc", "set_up_streams", "os"):  # `main` sets up the whole process through these
        monkeypatch.setattr(main, name, Mock())
    main.main()
    assert options["windows_expand_args"] is False


def test_a_quote_that_windows_leaves_in_a_path_is_explained(monkeypatch):
    monkeypatch.setattr("auditor.cli.options.sys", Mock(platform="win32"))
    result = run("check", '.\\My Mod" --game C:\\OXCE')
    assert (result.exit_code, "Leave out the backslash" in result.stderr) == (2, True)

"""Windows lets no file be replaced while a program has it open."""

from contextlib import contextmanager

import pytest

from tests.support import run, write_mod
from tests.windows.programs import contents_of, needs_windows

pytestmark = [pytest.mark.windows, needs_windows]

BAD = "items:\n  - type: STR_LAMP\n    weight: 4.0\n"


@pytest.fixture
def mod(tmp_path):
    return write_mod(tmp_path / "example", {"a.rul": BAD, "b.rul": BAD.replace("LAMP", "BOX")})


@contextmanager
def held_alone(path):
    """Open, and shared with nobody, as by a spreadsheet."""
    import _winapi

    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


def test_fix_leaves_an_open_file_whole_and_mends_the_others(mod):
    with (mod / "a.rul").open():
        result = run("check", mod, "--no-damage", "--fix")
    assert (result.exit_code, (mod / "a.rul").read_text()) == (2, BAD)
    assert "a.rul" in next(line for line in result.stderr.splitlines() if "close it there" in line)
    assert "weight: 4\n" in (mod / "b.rul").read_text()
    assert sorted(path.name for path in mod.iterdir()) == ["a.rul", "b.rul", "metadata.yml"]

    assert run("check", mod, "--no-damage", "--fix").exit_code == 0
    assert (mod / "a.rul").read_text() == BAD.replace("4.0", "4")


def test_a_file_that_cannot_even_be_read_is_named(mod):
    with held_alone(mod / "a.rul"):
        result = run("check", mod, "--no-damage", "--fix")
    assert result.exit_code != 0
    assert "a.rul" in result.output
    assert (mod / "a.rul").read_text() == BAD


def test_an_output_that_is_open_stays_as_it_was(frontier, tmp_path):
    (tmp_path / "matrix.csv").write_text("old")
    before = contents_of(tmp_path)
    with held_alone(tmp_path / "matrix.csv"):
        result = run("matrix", frontier, "--output", tmp_path / "matrix.csv")
    assert (result.exit_code, "close it there" in result.stderr) == (2, True)
    assert contents_of(tmp_path) == before

import pytest

from auditor.errors import AuditError
from auditor.writing import replacing, write_text


def test_writes_utf8_with_the_line_ends_given(tmp_path):
    write_text(tmp_path / "report", "é\n")
    assert (tmp_path / "report").read_bytes() == b"\xc3\xa9\n"


def test_a_failed_run_leaves_the_old_file_and_nothing_else(tmp_path):
    def interrupted():
        with replacing(tmp_path / "report") as stream:
            stream.write("half")
            raise KeyboardInterrupt

    write_text(tmp_path / "report", "old")
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"report": "old"}


@pytest.mark.parametrize("name", ["missing/report", "."])
def test_a_place_that_cannot_be_written_is_a_clear_error(tmp_path, name):
    with pytest.raises(AuditError, match="Cannot write"):
        write_text(tmp_path / name, "text")


def test_a_read_only_file_is_left_alone(tmp_path, monkeypatch):
    write_text(tmp_path / "report", "old")
    monkeypatch.setattr("os.access", lambda *_: False)  # an administrator may write to any file
    with pytest.raises(AuditError, match="read-only"):
        write_text(tmp_path / "report", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"report": "old"}

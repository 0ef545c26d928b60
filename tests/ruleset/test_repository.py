import shutil

from auditor.ruleset.repository import find_mods
from tests.disk import make_link
from tests.support import write_mod


def found(top):
    return [path.relative_to(top).as_posix() for path in find_mods(top)]


def test_mods_are_found_at_any_depth_and_inside_each_other(tmp_path):
    for name in (".", "submods/b", "submods/a", "extras/old/2019/c"):
        write_mod(tmp_path / name, "items: []")
    assert found(tmp_path) == [".", "submods/a", "submods/b", "extras/old/2019/c"]


def test_hidden_folders_links_and_the_base_games_are_passed_over(tmp_path):
    for name in ("top/own", "top/.cache/copy", "top/game/standard/xcom1", "outside"):
        write_mod(tmp_path / name, "items: []")
    make_link(tmp_path / "top/link", tmp_path / "outside")
    assert found(tmp_path / "top") == ["own"]


def test_a_zip_counts_unless_it_is_a_release_of_a_folder(tmp_path):
    shutil.make_archive(tmp_path / "top/release", "zip", write_mod(tmp_path / "top/own", "items: []"))
    shutil.make_archive(tmp_path / "top/other", "zip", write_mod(tmp_path / "other", {"metadata.yml": "id: other"}))
    (tmp_path / "top/art.zip").write_bytes(b"no zip")
    assert found(tmp_path / "top") == ["own", "other.zip"]

import shutil

import pytest

from tests.support import ROOT, write_mod


@pytest.fixture
def frontier(tmp_path):
    return shutil.copytree(ROOT / "examples/frontier", tmp_path / "Мои моды" / "Рубеж 2")


@pytest.fixture
def game(tmp_path):
    write_mod(
        tmp_path / "Игра OXCE/standard/xcom1", {"metadata.yml": "id: xcom1\nisMaster: true\n", "a.rul": "items: []"}
    )
    return tmp_path / "Игра OXCE"

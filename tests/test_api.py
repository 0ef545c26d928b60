import doctest
import re

import pytest

from auditor import api
from tests.arsenal import arsenal
from tests.support import ROOT, run

MANUAL = ROOT / "docs/api.md"


def test_the_examples_of_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


def test_the_manual_names_all_that_is_exported():
    assert set(api.__all__) - set(re.findall(r"\w+", MANUAL.read_text(encoding="utf-8"))) == set()


@pytest.mark.parametrize(
    "arguments", [{"mods": []}, {"mods": "absent"}, {"game": "absent"}, {"mods_dirs": "absent"}, {"config": "absent"}]
)
def test_a_place_that_is_not_there_is_refused(tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(arsenal(tmp_path))
    with pytest.raises(api.AuditError, match=r"absent|no mod"):
        api.load(**arguments)


def test_the_configurations_in_the_manual_are_valid(tmp_path):
    manual = (ROOT / "docs/configuration.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    assert len(blocks) == 3
    mod = arsenal(tmp_path, config="".join(blocks))
    (mod / "house-rules").mkdir()
    (mod / "house-rules/rifles.json").write_text(re.findall(r"```json\n(.*?)```", manual, re.DOTALL)[0])
    assert run("check", mod, "--no-damage").exit_code != 2

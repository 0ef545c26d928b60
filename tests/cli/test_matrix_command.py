import csv
import io
import json

import pytest

from auditor import api
from auditor.queries.matrix import FIGURES
from tests.arsenal import HEAVY, SAMPLED, UNSUPPORTED, arsenal, little_effort
from tests.support import ROOT, run, write_mod

ONE_CELL = ("--ammo=STR_SHELLS", "--mode=auto", "--armor=STR_VEST", "--range=5", "--facing=rear")


@pytest.fixture(scope="module")
def mod(tmp_path_factory):
    return arsenal(tmp_path_factory.mktemp("arsenal"))


def cells(mod, *flags):
    return [json.loads(line) for line in run("matrix", mod, "--format=json", *flags).stdout.splitlines()]


def test_a_line_has_the_hit_the_action_and_the_time_unit(mod):
    (cell,) = cells(mod, *ONE_CELL, "--figure=health,health_per_action", "--figure=health_per_tu")
    assert cell == {
        "weapon": "STR_RIFLE",
        "ammo": "STR_SHELLS",
        "mode": "auto",
        "armor": "STR_VEST",
        "range": 5,
        "facing": "rear",
        "in_range": True,
        "hits_per_action": 3 * 4,
        "time_units": 30,
        "power": 24 - 5,
        "health": 19 - 2 - 3 - 4,
        "health_per_action": 3 * (15 + 3 * 10),  # the first pellet of a shot loses nothing on the way
        "health_per_tu": 4.5,
        "exact": True,
        "unsupported": [],
        "wielder": None,
    }


def test_csv_json_and_the_api_agree_on_every_cell_of_the_example():
    example = ROOT / "examples/frontier"
    matrix = api.matrix(api.load(example))
    as_csv = csv.DictReader(io.StringIO(run("matrix", example, "--format=csv").stdout))
    as_json = cells(example)
    assert len(as_json) == len(matrix) > 1000
    for cell, row, line in zip(matrix, as_csv, as_json, strict=True):
        assert list(row) == list(line)
        assert [line[name] for name in api.Cell._fields[:9]] == list(cell[:9])
        assert [row[name] for name in api.Cell._fields[:6]] == [str(value or "") for value in cell[:6]]
        assert [float(row[name]) for name in FIGURES] == [line[name] for name in FIGURES]
        assert all(abs(line[name] - value) <= 1e-8 * abs(value) for name, value in cell.figures.items())


def test_figures_have_the_names_and_values_of_hit(mod):
    asked = ("--weapon=STR_CLUB", "--armor=STR_VEST", "--range=1", "--facing=left", "--attacker=strength=60")
    (cell,), hit = cells(mod, *asked), json.loads(run("hit", mod, *asked, "--format=json").stdout)
    hit["armor_damage"] = hit["armor"]
    names = ["power", *(name for name in FIGURES if "_per_" not in name and name != "p_hit")]
    assert [cell[name] for name in names] == pytest.approx([hit[name] for name in names])
    assert (cell["power"], cell["ammo"], cell["time_units"]) == (75, None, 10)


@pytest.mark.parametrize(
    ("flags", "field", "values"),
    [
        (["--weapon=STR_C*"], "weapon", ["STR_CLUB"]),
        (["--category=STR_GUNS"], "ammo", ["STR_CLIP", "STR_SHELLS"]),
        (["--category=STR_SHOT"], "ammo", ["STR_SHELLS"]),
        (["--mode=melee,auto"], "mode", ["auto", "melee"]),
        (["--armor=*SHIRT"], "armor", ["STR_SHIRT"]),
        (["--facing=r*", "--facing=front"], "facing", ["front", "right", "rear"]),
        (["--range=7,2", "--range=7"], "range", [2, 7]),
        (["--weapon=STR_RIFLE", "--range=20,21"], "in_range", [True, False]),
    ],
)
def test_filters(mod, flags, field, values):
    assert list(dict.fromkeys(cell[field] for cell in cells(mod, "--figure=health", *flags))) == values


def test_the_configuration_gives_the_defaults(tmp_path):
    mod = arsenal(tmp_path, config="[damage]\nranges = [3]\nfacings = ['under']\nattacker = {strength = 5, tu = 80}")
    (cell,) = cells(mod, "--weapon=STR_CLUB", "--armor=STR_SHIRT")
    assert (cell["range"], cell["facing"], cell["power"]) == (3, "under", 20)
    assert cells(mod, *ONE_CELL, "--attacker=strength=9")[0]["time_units"] == 40


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--weapon=STR_RILFE", "No weapon fits `STR_RILFE`. Did you mean `STR_RIFLE`?"),
        ("--weapon=STR_RIFLE,club", "Did you mean `STR_CLUB`?"),
        ("--weapon=rif", "Did you mean `*RIF*`?"),
        ("--weapon=STR_CLIP", "ammo for `STR_RIFLE`"),
        ("--weapon=STR_CHARM", "has no attack"),
        ("--ammo=STR_CHARM", "Nothing fires `STR_CHARM`."),
        ("--ammo=STR_CLIP --mode=melee", "No attack fits the ammo and the modes together."),
        ("--armor=STR_GUARD", "Its armor is `STR_VEST`."),
        ("--category=STR_GUN", "Did you mean `STR_GUNS`?"),
        ("--mode=aimed", "No weapon has the mode `aimed`."),
        ("--facing=back", "Choose from `front`,"),
        ("--range=-1", "from 0 to 1,000"),
        ("--range=far", "whole numbers"),
        ("--attacker=strenght=1", "Did you mean `strength`?"),
        ("--attacker=tu=99999", "from 0 to 32,767"),
        ("--figure=helth", "Did you mean `health`?"),
    ],
)
def test_what_fits_nothing_is_refused_with_advice(mod, flag, message):
    result = run("matrix", mod, "--format=csv", *flag.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_mod_without_armors_has_no_matrix(tmp_path):
    assert "has no armors" in run("matrix", write_mod(tmp_path, "")).stderr


def test_a_table_gives_shared_labels_once_and_marks_what_is_out_of_range(mod):
    lines = run("matrix", mod, *ONE_CELL, "--range=21").stdout.splitlines()
    assert lines[0] == "weapon STR_RIFLE, ammo STR_SHELLS, mode auto, armor STR_VEST, facing rear"
    assert lines[5].split()[:8] == ["5", "19", "10.00", "0.00", "100.0%", "0.0%", "135.00", "4.50"]
    assert lines[6].split()[:2] == ["21", "(3)"]


def test_a_huge_table_is_refused_with_advice(mod, monkeypatch):
    monkeypatch.setattr("auditor.output.matrix_table.MOST_CELLS", 249)
    result = run("matrix", mod)
    assert (result.exit_code, "make 250 cells" in result.stderr, "--output matrix.csv" in result.stderr) == (
        2,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("edit", "status", "mark"), [(UNSUPPORTED, (True, ["BattleUnit.getRecolor"]), "?"), (SAMPLED, (False, []), "~")]
)
def test_a_figure_that_is_not_exact_says_so(tmp_path, edit, status, mark):
    flags = (arsenal(tmp_path, edit), "--ammo=STR_CLIP", *ONE_CELL[1:], "--figure=health")
    (cell,) = cells(*flags)
    assert (cell["exact"], cell["unsupported"]) == status
    assert run("matrix", *flags).stdout.count(mark) == 2


def test_an_action_that_costs_nothing_has_no_damage_per_time_unit(tmp_path):
    flags = (arsenal(tmp_path, ("battleType: 3", "battleType: 4\n    tuThrow: 0")), "--mode=throw")
    assert {cell["health_per_tu"] for cell in cells(*flags)} == {None}
    rows = csv.DictReader(io.StringIO(run("matrix", *flags, "--format=csv").stdout))
    assert {row["health_per_tu"] for row in rows} == {""}


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", 'a,"b"', "a;=1", "a\n::error::%s", "é[x]"])
def test_an_id_stays_text(tmp_path, name):
    mod = arsenal(tmp_path / "mod", ("type: STR_CLUB", f"type: {json.dumps(name, ensure_ascii=False)}"))
    assert cells(mod, "--mode=melee")[0]["weapon"] == name
    run("matrix", mod, "--mode=melee", "--format=csv", "--output", tmp_path / "out.csv")
    lines = (tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()
    assert {row[0] for row in csv.reader(lines[1:])} == {"'" * (name[0] in "=@") + name.replace("\n", "\\x0a")}
    assert not next(csv.reader(lines[1:], delimiter=";"))[-1].startswith("=")


def test_a_cell_that_is_too_much_work_has_no_figure(tmp_path, monkeypatch):
    little_effort(monkeypatch)
    found = cells(arsenal(tmp_path, HEAVY), "--figure=health")
    assert {(cell["health"] is None, bool(cell["unsupported"])) for cell in found} == {(True, True), (False, False)}


def test_the_ending_of_the_file_chooses_the_format(mod, tmp_path):
    run("matrix", mod, *ONE_CELL, "--output", tmp_path / "cells.csv")
    assert (tmp_path / "cells.csv").read_text() == run("matrix", mod, *ONE_CELL, "--format=csv").stdout

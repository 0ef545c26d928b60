"""A project owns all that comes from its mods, and can be opened again with an editor's text."""

import gc
import shutil
import weakref

from auditor import api
from auditor.queries.project import reopen
from auditor.syntax.scalars import as_int
from tests.support import ROOT, write_mod

FILES = {"a.rul": "items: [{type: A, weight: 1}]", "b.rul": "items: [{type: B, weight: 2}]"}


def weights(project):
    return {name: as_int(item.get("weight")) for name, item in project.ruleset.entries("items").items()}


def test_unsaved_text_lies_on_top_and_only_its_file_is_parsed_again(tmp_path):
    saved = api.load(mod := write_mod(tmp_path / "mod", FILES))
    unsaved = {mod / "a.rul": "items: [{type: A, weight: 5}]", mod / "new/c.rul": "items: [{type: C}]"}
    edited = reopen(saved, unsaved | {tmp_path / "elsewhere.rul": "items: [{type: D}]"})
    assert (weights(saved), weights(edited)) == ({"A": 1, "B": 2}, {"A": 5, "B": 2, "C": None})
    assert [each.source.name for each in edited.ruleset.documents if each in saved.ruleset.documents] == ["b.rul"]
    write_mod(mod, {"b.rul": "items: [{type: B, weight: 3}]"})
    assert weights(reopen(edited)) == {"A": 1, "B": 3}


def test_a_dropped_project_is_freed(tmp_path):
    project = api.load(shutil.copytree(ROOT / "examples/frontier", tmp_path / "mod"))
    api.check(project)
    parts = [project, project.ruleset, *(document.source for document in project.ruleset.documents)]
    left = [weakref.ref(part) for part in parts]
    del project, parts
    gc.collect()
    assert [part() for part in left if part()] == []


def test_a_project_opened_again_does_not_keep_the_earlier_one(tmp_path):
    project = api.load(mod := write_mod(tmp_path / "mod", FILES))
    left = [weakref.ref(project.ruleset), weakref.ref(project.ruleset.documents[-1].source)]
    project = reopen(project, {mod / "a.rul": ""})
    gc.collect()
    assert ([part() for part in left], weights(project)) == ([None, None], {"B": 2})

"""References, and what is said when part of the load is missing or belongs to a master."""

from tests.support import lint

BASE = {
    "metadata.yml": "id: example\nmaster: base",
    "../base/metadata.yml": "isMaster: true",
    "../base/a.rul": """
        research: [{name: OPTICS}]
        items:
          - {type: LAMP, requires: [OPTICS]}
          - {type: TORCH, requires: [OPTICS], wieght: 1}
    """,
}


def problems(files, **options):
    return [(f.rule, f.mod, f.path_in_mod, f.line) for f in lint(files, **options) if f.severity != "note"]


def test_only_the_final_state_counts():
    files = {
        "b.rul": "items: [{type: A, requires: [LATER]}, {type: B, requires: [NEVER]}, {type: C, requires: [NEVER]}]",
        "a.rul": "research: [{name: LATER}]\nitems: [{type: B, requires: !remove [NEVER]}, {delete: C}]",
    }
    assert lint(files, "missing-reference") == []


def test_near_miss_points_at_the_definition_too():
    (finding,) = lint("research: [{name: OPTCIS}]\nitems: [{type: A, requires: [OPTICS]}]", "missing-reference")
    assert finding.message.endswith("Did you mean `OPTCIS`?")
    assert (finding.line, finding.related[0].line) == (2, 1)


def test_deliberate_names_are_left_alone():
    assert lint("items: [{type: A, categories: [NEVER_1]}]", "dangling-reference", undefined_names=("NEVER_*",)) == []


def test_findings_in_a_master_are_hidden_unless_asked_for():
    assert problems(BASE) == []
    assert problems(BASE, masters=True) == [("unknown-key", "base", "a.rul", 4)]


def test_delete_that_breaks_the_master_is_one_finding_on_the_delete():
    files = BASE | {"a.rul": "research:\n  - delete: OPTICS"}
    assert problems(files) == [("missing-reference", "example", "a.rul", 2)]


def test_missing_master_is_said_once_and_nothing_it_could_supply_is_reported():
    files = {
        "metadata.yml": "id: example\nmaster: absent",
        "a.rul": "items:\n  - {override: LAMP, requires: [OPTICS], battleType: 1}\n  - {type: TORCH, wieght: 1}",
    }
    assert problems(files) == [("unknown-key", "example", "a.rul", 3), ("missing-master", "example", "metadata.yml", 2)]


def test_broken_file_is_one_error_and_the_rest_is_still_audited():
    files = {
        "b.rul": "research:\n  - name: OPTICS\n - name: LENSES",
        "a.rul": "items:\n  - {type: A, requires: [OPTICS, LENSES]}\n  - {type: B, requires: [MAGNETS]}",
    }
    assert problems(files) == [("missing-reference", "example", "a.rul", 3), ("yaml-syntax", "example", "b.rul", 3)]

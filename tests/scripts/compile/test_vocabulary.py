import csv
import gzip
from collections import defaultdict

import pytest

from auditor.ruleset.shapes import entry_shapes, shape_of
from auditor.scripts.compile import vocabulary
from auditor.scripts.load.tags import OWNERS
from auditor.scripts.run.integers import INTEGER_OPERATIONS
from tests.support import SHARED, needs_shared

NEWER_VARIABLES = {"is_same_faction"}


@pytest.fixture(scope="module")
def recorded():
    table = defaultdict(lambda: defaultdict(list))
    with gzip.open(SHARED / "engine" / "script-api.tsv.gz", "rt", encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            table[row["hook"]][row["kind"]].append((row["name"], row["signature"]))
    return table


def as_listed(signature, names):
    """The engine lists a type that the hook lacks without its name."""

    def shown(parameter):
        known = parameter.name in names.type_names or parameter == vocabulary.SEPARATOR
        return "[" + " ".join(str(parameter).split()[: None if known else -1]) + "]"

    return signature.name, " ".join(map(shown, signature.parameters))


def is_listed(signature):
    """The engine's list leaves out the operations of the language and one misspelt name."""
    if "." in signature.name:
        return not (signature.newer or signature.name.endswith(".getMovmentType"))
    moves = signature.name in ("set", "clear", "swap") and len(signature.parameters) < 3
    return signature.name == "add_burn_shade" or (signature.parameters[0].name == "Position" and not moves)


@needs_shared
def test_hooks_are_those_of_the_engine(recorded):
    assert sorted(vocabulary.hook_names()) == sorted(recorded)


@needs_shared
@pytest.mark.parametrize("name", vocabulary.hook_names())
def test_tables_agree_with_the_engine(name, recorded):
    hook = vocabulary.hook(name)
    assert [(output.name, str(output.type)) for output in hook.outputs] == recorded[name]["returns"]
    data = {(each.name, str(each.type)) for each in hook.variables if each.name not in NEWER_VARIABLES}
    data |= {(constant, f"int {value}") for constant, value in hook.names.constants.items()}
    data -= {("SCRIPT_VERSION_DATE", "int 20251207")}  # the engine adds it after it has written the list
    assert data | {("null", "null"), ("__", "__")} == set(recorded[name]["data"])
    signatures = [signature for overloads in hook.names.operations.values() for signature in overloads]
    listed = {(operation, text.replace(" ]", "]")) for operation, text in recorded[name]["operation"]}
    assert {as_listed(signature, hook.names) for signature in signatures if is_listed(signature)} == listed


def test_every_hook_has_its_place_in_an_entry():
    def hooks_under(shape, depth):
        for key, child in shape.properties.items():
            if "x-script" in child.schema:
                yield child.schema["x-script"]
            elif depth and key != "refNode":
                yield from hooks_under(child, depth - 1)

    found = [(section, hook) for section, shape in entry_shapes().items() for hook in hooks_under(shape, 1)]
    assert {hook for _, hook in found} == set(vocabulary.hook_names())
    assert {section for section, _ in found} <= set(OWNERS)


def test_every_hook_but_those_of_vapor_has_global_scripts():
    listed = set(shape_of("extended.json").properties["scripts"].properties)
    assert listed == set(vocabulary.hook_names()) - {"vaporParticleAmmo", "vaporParticleWeapon"}


def test_the_schema_has_every_kind_of_tag():
    assert set(shape_of("extended.json").properties["tags"].properties) == set(vocabulary.tag_owners())


def test_every_operation_on_integers_can_be_evaluated():
    operations = vocabulary.hook("recolorUnitSprite").names.operations
    on_integers = {name for name, overloads in operations.items() if overloads[0].parameters[0].name == "int"}
    assert on_integers == {*INTEGER_OPERATIONS, "swap"}
    assert {name: each.divisor for name, each in INTEGER_OPERATIONS.items() if each.fails} == vocabulary.DIVISORS

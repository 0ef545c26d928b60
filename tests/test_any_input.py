"""Whatever a mod holds, the audit gives findings and never crashes."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from auditor import api
from auditor.ruleset.sections import id_keys
from auditor.ruleset.shapes import entry_shapes, shape_of
from auditor.syntax.dialect.block import read_dialect
from auditor.syntax.document import Document
from auditor.syntax.encoding import decode
from auditor.syntax.libyaml import IrregularError
from auditor.syntax.nodes import Map, Seq, Source
from auditor.syntax.regular import read_regular
from tests import mischief
from tests.disk import zipped
from tests.support import METADATA, write_mod

randoms = st.randoms(use_true_random=True)


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, database=None, deadline=None)


def check_soundly(path):
    """The rules that fired."""
    findings = api.check(api.load(path)).findings
    for finding in findings:
        assert finding.message
        assert finding.help
        assert finding.line >= 1
        assert 1 <= finding.column < finding.end_column
        repr(finding).encode()  # no half of a surrogate pair
    return {finding.rule for finding in findings}


def check_files(files):
    with tempfile.TemporaryDirectory() as folder:
        return check_soundly(write_mod(Path(folder, "example"), files))


@seeded(50)
@given(st.sampled_from(["a.rul", "metadata.yml", "Language/en-US.yml"]), st.binary())
def test_any_bytes(name, data):
    check_files({name: data})


@seeded(50)
@given(randoms)
def test_any_slip_of_the_finger(random):
    check_files(mischief.mistyped(random, random.choice(mischief.SAMPLES)).encode())


@seeded(40)
@given(randoms)
def test_any_values_under_some_keys(random):
    assert "yaml-syntax" not in check_files(mischief.mod(random))


@pytest.mark.parametrize("depth", [0, 1, 2, 6])
@pytest.mark.parametrize("value", mischief.ODD_VALUES)
def test_odd_value_under_every_key(value, depth):
    lines = []
    for name, shape in shape_of("ruleset.json").properties.items():
        if name in entry_shapes() and depth:
            block = mischief.everywhere(shape.item, value, depth)
            lines.append(f"{name}: [{{{id_keys(name)[0]}: A, {block[1:]}]")
        else:
            lines.append(f"{name}: {mischief.everywhere(shape, value, depth)}")
    rules = check_files({"base.rul": mischief.BASE, "a.rul": "\n".join(lines)})
    assert "wrong-type" in rules
    assert "yaml-syntax" not in rules


@seeded(50)
@given(randoms)
def test_any_damage_to_a_zip(random):
    with tempfile.TemporaryDirectory() as folder:
        path = zipped(Path(folder, "mod.zip"), {"metadata.yml": METADATA, "a.rul": "items: [{type: A}]"})
        data = bytearray(path.read_bytes())
        for _ in range(random.randint(1, 4)):
            data[random.randrange(len(data))] = random.choice([0, 255, random.randrange(256)])
        path.write_bytes(data)
        try:
            check_soundly(path)
        except api.AuditError as error:
            assert "mod.zip" in str(error)  # noqa: PT017 - either outcome is fine


def outline(node):
    """All that a node says. Where an empty value stands is a matter of taste."""
    if isinstance(node, Map):
        return node.line, node.column, node.tag, [(outline(key), outline(value)) for key, value in node.pairs]
    if isinstance(node, Seq):
        return node.line, node.column, node.tag, [outline(item) for item in node.items]
    return node and (node.text and (node.line, node.column), node.style, node.text)


@seeded(400)
@given(randoms)
def test_both_parsers_agree_wherever_the_fast_one_accepts(random):
    source = Source("", "", "", decode(mischief.mistyped(random, random.choice(mischief.SAMPLES)).encode()))
    fast, slow = Document(source, None), Document(source, None)
    try:
        root = read_regular(fast)
    except IrregularError:
        assume(False)
    assert outline(root) == outline(read_dialect(slow))
    assert [problem.rule for problem in fast.problems] == [problem.rule for problem in slow.problems]
    assert [phrase.text for phrase in fast.phrases] == [phrase.text for phrase in slow.phrases]
    assert [(anchor.name, anchor.uses) for anchor in fast.anchors] == [(a.name, a.uses) for a in slow.anchors]

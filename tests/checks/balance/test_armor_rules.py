"""Resistances and facings."""

import pytest

from tests.checks.battlescape import armors, entries, section, without_master
from tests.checks.geoscape.sample import on_master, pointed_at

LENGTH = "damage-modifier-length"


def ones(length, **changes):
    values = [changes.get(f"at{index}", "1.0") for index in range(length)]
    return f"damageModifier: [{', '.join(values)}]"


def zero_at_last(length):
    return ones(length, **{f"at{length - 1}": "0.0"})


def many(count, keys):
    return {f"N{number}X": f"frontArmor: {number}, {keys}" for number in range(count)}


def test_negative_resistance_is_found_once_and_only_while_it_counts():
    shared = armors(A="damageModifier: &all [1, -0.5]", B="damageModifier: *all")
    assert pointed_at(shared, "negative-resistance") == ["-0.5"]
    for later, kept in (("[1]", ["-1"]), ("[1, 0]", [])):
        mod = armors(A=f"refNode: {{damageModifier: [1, -1]}}, damageModifier: {later}")
        assert pointed_at(mod, "negative-resistance") == kept


@pytest.mark.parametrize(("length", "odd"), [(12, False), (11, True), (5, True), (14, True), (15, False), (21, True)])
def test_list_is_held_to_the_usual_length(length, odd):
    assert entries(armors(**many(4, zero_at_last(12)), A=zero_at_last(length)), LENGTH) == ["A"] * odd


@pytest.mark.parametrize(
    ("own", "odd"),
    [
        (ones(10, at9="0"), False),
        (ones(13, at9="0"), False),
        (ones(10, at2="0.7", at9="0"), False),
        (ones(11, at8="0"), True),
        (ones(13, at10="0"), True),
    ],
)
def test_list_that_shifts_nothing_may_have_another_length(own, odd):
    assert entries(armors(**many(4, ones(12, at9="0")), A=own), LENGTH) == ["A"] * odd


def test_length_needs_a_norm_and_must_be_rare():
    assert entries(armors(**many(1, zero_at_last(12)), A=ones(11, at3="0.5")), LENGTH) == []
    assert entries(armors(**many(2, zero_at_last(12)), A=zero_at_last(11)), LENGTH) == ["A"]
    assert entries(armors(**many(2, zero_at_last(12)), A=zero_at_last(5)), LENGTH) == []
    assert entries(armors(**many(10, zero_at_last(12)), A=zero_at_last(11), B=zero_at_last(11)), LENGTH) == []
    assert entries(armors(**many(30, zero_at_last(12)), A=zero_at_last(11), B=zero_at_last(11)), LENGTH) == ["A", "B"]


def test_value_left_out_of_a_copy_is_found_among_lists_of_two_lengths():
    usual = many(4, ones(12, at8="0.5"))
    mod = armors(**usual, OLD=ones(11), OLDER=ones(11), CUT=ones(11, at8="0.5"), SLIP=ones(11, at7="0.5"))
    assert entries(mod, LENGTH) == ["SLIP"]


@pytest.mark.parametrize(
    ("name", "length", "odd"), [("NEW", 11, True), ("NEW", 13, False), ("N0X", 11, True), ("N0X", 3, False)]
)
def test_small_submod_is_held_to_its_master(name, length, odd):
    mod = on_master(armors(**many(5, zero_at_last(12))), armors(**{name: zero_at_last(length)}))
    assert entries(mod, LENGTH) == [name] * odd


@pytest.mark.parametrize(
    ("value", "copies", "odd"),
    [("0.0", 1, 1), (".0", 3, 3), ("0.0", 3, 0), ("9.0", 1, 1), ("9.0", 3, 0), ("2.0", 1, 0)],
)
def test_resistance_is_odd_if_hardly_any_other_has_it(value, copies, odd):
    mod = armors(**many(12, ones(10)), **{name: ones(10, at4=value) for name in "ABC"[:copies]})
    assert pointed_at(mod, "odd-resistance") == [value] * odd


def family(name, **changes):
    return {f"{name}_SUIT_RED": ones(10), f"{name}_SUIT_BLUE": ones(10), f"{name}_SUIT_FIRE": ones(10, **changes)}


def test_variant_drifts_unless_it_differs_more_or_by_design():
    assert entries(armors(**family("MAIL", at2="0.5")), "variant-resistance") == ["MAIL_SUIT_FIRE"]
    assert entries(armors(**family("MAIL", at2="0.5", at3="0.5")), "variant-resistance") == []
    series = family("MAIL", at2="0.5") | family("PLATE", at2="0.4") | family("FUR", at2="0.3")
    assert entries(armors(**series), "variant-resistance") == []


def test_copies_with_a_tough_rear_are_one_finding():
    swapped = "frontArmor: 10, rearArmor: 30"
    mod = armors(A=swapped, B=swapped, C="frontArmor: 30, rearArmor: 30")
    assert entries(mod, "rear-tougher-than-front") == ["A"]
    assert entries(without_master(section("armors", A="rearArmor: 30")), "rear-tougher-than-front") == []


@pytest.mark.parametrize(
    ("mod", "odd"),
    [
        (armors(A="frontArmor: 20, rearArmor: 24"), []),
        (armors(A="frontArmor: 20, sideArmor: 30, rearArmor: 30, underArmor: 20"), []),
        (armors(A="frontArmor: 20, sideArmor: 30, rearArmor: 30, underArmor: 30"), ["A"]),
        (armors(DOG_VEST="frontArmor: 10, rearArmor: 20", DOG_SUIT="frontArmor: 20, rearArmor: 30"), []),
        (armors(DOG_VEST="frontArmor: 10, rearArmor: 20", DOG_SUIT="frontArmor: 30, rearArmor: 20"), ["DOG_VEST"]),
        (armors(A="refNode: {frontArmor: 10, rearArmor: 12}, frontArmor: 20, rearArmor: 30"), []),
    ],
)
def test_a_tough_rear_can_be_the_shape_of_a_creature(mod, odd):
    assert entries(mod, "rear-tougher-than-front") == odd


def test_bare_zero_needs_no_peers():
    assert pointed_at(armors(A=ones(10, at3=".0")), "odd-resistance") == [".0"]
    assert pointed_at(armors(A=ones(10, at3=".0", at4=".5")), "odd-resistance") == []


def test_odd_one_out_among_ranks_with_different_plating():
    ranks = {"MOLE_GRUNT": f"frontArmor: 5, {ones(10)}", "MOLE_CHIEF": f"frontArmor: 9, {ones(10)}"}
    assert pointed_at(armors(**ranks, MOLE_MEDIC=ones(10, at3="0.1")), "variant-resistance") == ["0.1"]
    assert pointed_at(armors(**ranks, MOLE_MEDIC=ones(10, at3="0.8")), "variant-resistance") == []


def test_a_list_that_was_taken_out_of_an_alias_differs_on_purpose():
    shared = {"MOLE_SUIT_RED": "damageModifier: &usual [1, 1, 1.5]", "MOLE_SUIT_BLUE": "damageModifier: *usual"}
    assert pointed_at(armors(**shared, MOLE_SUIT_GOLD="damageModifier: [1, 1, 1]"), "variant-resistance") == []


def test_patch_that_reaches_only_one_variant():
    master = armors(MOLE_SUIT1=ones(10), MOLE_SUIT2=ones(10))
    patch = section("armors", MOLE_SUIT2=ones(10, at3="0.1"))
    assert pointed_at(on_master(master, patch), "variant-resistance") == ["0.1"]


def test_lengths_have_no_norm_while_a_file_with_lists_is_broken():
    mod = armors(**many(4, zero_at_last(12)), A=zero_at_last(11))
    assert entries({"a.rul": mod, "b.rul": f"armors: [{{type: B, {zero_at_last(11)}"}, LENGTH) == []
    assert entries({"a.rul": mod, "b.rul": "items: ["}, LENGTH) == ["A"]


@pytest.mark.parametrize(
    ("odd", "is_reported"),
    [(ones(10, at2="0.5", at9="0.0"), False), (ones(11, at8="0.0"), True), (ones(13, at10="0.0"), True)],
)
def test_among_many_lists_only_a_value_that_most_share_shows_a_shift(odd, is_reported):
    crowd = {f"N{n}X": ones(12, at9="0.0", **{f"at{n % 9}": f"0.{n + 10}"}) for n in range(60)}
    assert entries(armors(**crowd, ODD=odd), LENGTH) == ["ODD"] * is_reported

"""One attacker against one target, turn after turn: how often the attack lands, and how soon the target is down."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from auditor.lint.audit import Audit
from auditor.model.items import read_item
from auditor.model.reading import blank_entry
from auditor.queries.duel_assumptions import assumptions
from auditor.queries.hit_case import DuelCase, answers
from auditor.queries.hits import HitResult, hit_of
from auditor.queries.matchups import modes_for, pairing_of
from auditor.ruleset.reading import flag

if TYPE_CHECKING:
    from auditor.damage.pairing import Pairing


@dataclass(frozen=True)
class DuelResult:
    case: DuelCase
    hit: HitResult  # of one shot, pellet or blow that lands; it has the attack, the attacker and the target
    time_cost: int  # of one action
    energy_cost: int
    shots: int  # of one action from a full clip; pellets count once
    accuracy: int  # in percent, as the game's menu shows it
    accuracy_at_range: int
    in_range: bool
    p_hit: float  # of one shot, or of its first pellet
    shots_per_turn: float
    hits_per_turn: float  # each pellet counts
    health_per_turn: float  # on a target that is still unhurt
    stun_per_turn: float
    turns_to_down: float | None  # with armor wear and shield drain; None if out of reach
    turns_to_down_stderr: float | None
    p_down_first_turn: float | None
    exact: bool  # or else scripts draw too much at random; turns to down are always simulated
    unsupported: tuple[str, ...]  # what could have changed a figure, and cannot be worked out
    assumptions: tuple[str, ...]
    remarks: tuple[str, ...]  # why a figure is 0 or absent, and where the game would not bring the case about


def duel(project: Audit, case: DuelCase) -> DuelResult:
    """One mode of a weapon on open ground, against a target that does not move or fight back."""
    from auditor.damage.duel.rates import Rates  # these need NumPy
    from auditor.damage.duel.turns import turns_to_down
    from auditor.damage.matrix.grid import grid_of
    from auditor.damage.power import first_pellet_differs
    from auditor.damage.repeated import hits_to_down

    pairing = _posed(pairing_of(project, case), case)
    attack, rates = pairing.attack, Rates(grid_of(pairing))
    rate = rates.of(0)
    # The first pellet of a shot, then the others.
    pairings = [replace(pairing, tiles=0), pairing] if first_pellet_differs(attack, case.range) else [pairing]
    hits = [hit_of(each, replace(case, sequence=False)) for each in pairings]
    first, further = rate.shots_per_turn * rate.p_hit.item(), rate.shots_per_turn * rate.further_hits.item()
    repeated = [hits_to_down(each) for each in pairings] if first + further else []
    turns = turns_to_down(rate, attack.pellets, repeated[0], repeated[-1]) if repeated else None

    def per_turn(figure: str) -> float:
        return float(first * hits[0].figures[figure] + further * hits[-1].figures[figure])

    unsupported = {*rate.unsupported}.union(
        *(each.unsupported for each in hits), *(each.unsupported for each in repeated)
    )
    result = DuelResult(
        case,
        hits[-1],
        time_cost=rate.pace.cost.time,
        energy_cost=rate.pace.cost.energy,
        shots=rate.pace.shots_from(rate.pace.clip),
        accuracy=rate.accuracy,
        accuracy_at_range=rate.accuracy_at_range[0],
        in_range=rate.in_range[0],
        p_hit=rate.p_hit.item(),
        shots_per_turn=rate.shots_per_turn,
        hits_per_turn=first + further,
        health_per_turn=per_turn("health"),
        stun_per_turn=per_turn("stun"),
        turns_to_down=turns.mean if turns else None,
        turns_to_down_stderr=turns.standard_error if turns else None,
        p_down_first_turn=turns.p_first_turn if turns else None,
        exact=all(each.exact for each in hits) and not rate.sampled.item(),
        unsupported=tuple(sorted(unsupported)),
        assumptions=tuple(assumptions(pairing, rates, rate)),
        remarks=hits[-1].remarks,
    )
    too_many_hits = any(each.mean is None for each in repeated)
    return replace(result, remarks=(*result.remarks, *_remarks(result, rate.pace.shortage, too_many_hits)))


def duel_modes(project: Audit, case: DuelCase) -> list[DuelResult]:
    """A duel for each mode that the game offers, unless the case names one."""
    return [duel(project, replace(case, mode=mode.value)) for mode in modes_for(project, case)]


def duels(project: Audit, cases: Mapping[str, DuelCase]) -> Iterator[DuelResult]:
    """The result of each case from `read_cases`. An error starts with the case's place."""
    return answers(lambda case: duel(project, case), cases)


def _posed(pairing: "Pairing", case: DuelCase) -> "Pairing":
    attacker = replace(pairing.attacker, kneeling=case.kneeling)
    if case.other_hand_full and attacker.left_hand is None:
        attacker = replace(attacker, left_hand=read_item(blank_entry("items")))
    return replace(pairing, attacker=attacker)


def _remarks(result: DuelResult, shortage: str | None, too_many_hits: bool) -> Iterator[str]:
    from auditor.damage.duel.turns import MOST_TURNS
    from auditor.damage.repeated import MOST_HITS

    attack, attacker = result.hit.attack, result.hit.wielder
    if attacker.kneeling and not flag(attacker.armor.entry, "allowsKneeling", attacker.unit is None):
        yield "The game does not let this attacker kneel."
    if not result.in_range and not attack.mode.ranged:
        yield "The attacker cannot throw it that far, by its `throwRange`, its weight and the attacker's strength."
    if not result.shots:
        yield f"A full `{attack.ammo.id}` has too few rounds for one shot."
    elif shortage:
        yield f"The attacker has too little {shortage} for the {attack.mode} attack."
    if result.turns_to_down is None and result.hits_per_turn:
        why = (
            f"more than {MOST_HITS} hits"
            if too_many_hits
            else f"more than {MOST_TURNS} turns, or more shots than there are"
        )
        yield f"With the {attack.mode} attack, the target would take {why}."
    if attack.mode.ranged and (attack.weapon.waypoints or attack.ammo.waypoints):
        yield "The game launches this along waypoints, with an accuracy of its own. These figures are for a plain shot."

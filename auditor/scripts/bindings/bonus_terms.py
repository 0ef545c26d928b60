"""The terms of a stat bonus. The engine turns a bonus into a script that calls `unit.TERMBonusStats` for each."""

from functools import partial

import numpy as np

from auditor.model.bonuses import MAX_DEGREE, TERMS, Bonus
from auditor.model.integers import wrap
from auditor.model.reading import float32
from auditor.scripts.bindings.operation import Operations
from auditor.scripts.bindings.scene import POOLS
from auditor.scripts.bindings.unit_state import unified_rank
from auditor.scripts.bindings.unit_stats import stat, total_wounds
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import add, divide, less, multiply, truncate
from auditor.symbolic.terms import Value, apply, select

_PRECISION = 1000  # both the bonus and the factors are held in thousandths
_CONSTANTS = {"flatOne": 1, "flatHundred": 100, "rank": 0}
_PRODUCTS = {
    "psi": ("psi_skill", "psi_strength"),
    "psiSkill": ("psi_skill",),
    "psiStrength": ("psi_strength",),
    "strengthMelee": ("strength", "melee"),
    "strengthThrowing": ("strength", "throwing"),
    "firingReactions": ("firing", "reactions"),
}


def apply_terms(run: Run, bonus: Bonus, unit: GameObject | None, value: Value) -> Value:
    """`value` plus the bonus's polynomials, rounded to the nearest whole number."""
    if not bonus.terms:
        return value
    value = apply(wrap, multiply(value, _PRECISION))
    for term, factors in bonus.terms if unit else ():
        whole = [int(truncate(float32(float32(factor * _PRECISION) * _PRECISION))) for factor in factors]
        value = _add_term(term, run, unit, value, *whole, *[0] * (MAX_DEGREE - len(whole)))
    half = _PRECISION // 2
    return divide(apply(wrap, add(value, select(less(value, 0), -half, half))), _PRECISION)


def _add_term(term: str, run: Run, unit: Value, value: Value, *factors: Value) -> Value:
    if term.endswith("Normalized"):
        pool = term.removesuffix("Normalized")
        return apply(_add_ratio, value, run.get(unit, pool), _fullest(run, unit, pool), *factors)
    if term.endswith(("Current", "Wounds", "Unified", "Regen")) or term in _CONSTANTS:
        return apply(_add_scaled, value, _state(run, unit, term), 1, *factors)
    name = term.removesuffix("Scaled")
    product, divisor = 1, 1
    for part in _PRODUCTS.get(name, (name,)):
        product, divisor = multiply(product, stat(run, unit, part)), divisor * 100
    return apply(_add_scaled, value, product, 1 if name == term else divisor, *factors)


def _fullest(run: Run, unit: GameObject, pool: str) -> Value:
    if pool in POOLS:
        return stat(run, unit, POOLS[pool])
    return 100 if pool == "morale" else run.get(unit, "health")


def _state(run: Run, unit: GameObject, term: str) -> Value:
    match term:
        case "fatalWounds":
            return total_wounds(run, unit)
        case "rankUnified":
            return unified_rank(run, unit)
        case "energyRegen":
            return run.get(unit, "energy_regen")
    return _CONSTANTS[term] if term in _CONSTANTS else run.get(unit, term.removesuffix("Current"))


def _add_scaled(value: Value, amount: Value, divisor: Value, *factors: Value) -> Value:
    return _add_polynomial(value, np.float32(amount) * (np.float32(1) / np.float32(divisor)), factors)


def _add_ratio(value: Value, amount: Value, fullest: Value, *factors: Value) -> Value:
    ratio = np.float32(amount) / np.float32(np.maximum(fullest, 1))
    return _add_polynomial(value, np.where(fullest > 0, ratio, np.float32(0)), factors)


def _add_polynomial(value: Value, base: Value, factors: tuple[Value, ...]) -> Value:
    total = np.float32(0)
    with np.errstate(all="ignore"):
        for factor in reversed(factors):
            total = (total + np.float32(factor)) * base
        return truncate(np.float32(value) + total / np.float32(_PRECISION))


OPERATIONS: Operations = {f"BattleUnit.{term}BonusStats": partial(_add_term, term) for term in TERMS}

"""The balance tests of the configuration."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from auditor.config.config import BalanceTest, Limit
from auditor.damage.matrix.blocks import TOO_HEAVY
from auditor.queries.matrix import Matrix, Row
from auditor.queries.project import Project
from auditor.queries.selection import Selection, in_range, misses, select, why_empty
from auditor.symbolic.terms import Array
from auditor.syntax.problems import Problem
from auditor.words import counted

_FIGURES = {"health": "health", "stun": "stun", "penetrate": "p_penetrate", "kill": "p_kill"}
_FIGURES |= {"p_hit": "p_hit", "health_per_turn": "health_per_turn"}
_NOISE = 1e-9  # of adding up chances: a mean of exactly 30 keeps to `max = 30`


@dataclass
class _Tally:
    """How the cells so far have kept to one limit."""

    limit: Limit
    cells: int = 0
    broken: int = 0
    total: float = 0.0  # how far they are past the limit, all together
    excess: float = 0.0  # of the worst cell
    worst: tuple[Row, tuple[int, ...]] | None = None  # with its target, range and facing


def balance_problems(project: Project) -> Iterator[Problem]:
    """None if a master or a file could not be read: the figures would not be the game's."""
    for done, test in enumerate(project.config.balance if project.ruleset.complete else ()):
        project.progress("Balance tests", done, len(project.config.balance))
        yield from (_in_own_mod(problem, project) for problem in _run(project, test))


def _in_own_mod(problem: Problem, project: Project) -> Problem:
    """The configuration is read before any mod has an id. It belongs to the last, and so its findings are shown."""
    node = copy(problem.node)
    node.source = replace(node.source, mod=project.ruleset.mods[-1].id)
    return replace(problem, node=node)


def _run(project: Project, test: BalanceTest) -> Iterator[Problem]:
    patterns: dict[str, Any] = {key: [node.text for node in nodes] for key, nodes in test.selectors.items()}
    settings = test.settings
    selection = Selection(
        facings=settings.facings, ranges=settings.ranges, attacker=settings.attacker, **patterns, **vars(test.forces)
    )
    unfit = list(misses(project.model, selection))
    for key, pattern, message in unfit:
        node = test.selectors[key][patterns[key].index(pattern)]
        yield Problem(node, message, key=test.name.text, rule="empty-balance-test")
    grid = select(project, selection)
    if all(grid.shape) and any(in_range(attack, min(grid.ranges)) for attack in grid.attacks):
        yield from _judge(test, Matrix(grid, tuple(_FIGURES[limit.figure] for limit in test.limits)))
    elif not unfit:
        why = "Each range is past the weapons' `maxRange`." if all(grid.shape) else why_empty(project, grid, selection)
        yield Problem(
            test.name, f'"{test.name.text}" tests nothing. {why}', key=test.name.text, rule="empty-balance-test"
        )


def _judge(test: BalanceTest, matrix: Matrix) -> Iterator[Problem]:
    tallies = [_Tally(limit) for limit in test.limits]
    doubts: dict[str, str] = {}  # each reason, with the first pairing that has it
    for row in matrix.rows():
        reached = np.array([in_range(row.attack, tiles) for tiles in matrix.grid.ranges])
        if reached.any():
            worked_out = np.array([TOO_HEAVY not in operations for operations in row.unsupported])
            for tally in tallies:
                _count(tally, row, worked_out[:, None] & reached)
            for reason, column in _doubts(row):
                doubts.setdefault(reason, f"{row.attack} on {matrix.grid.targets[column].armor.id}")
    for tally in tallies:
        yield from _failure(test, tally, matrix)
    if doubts:
        reasons = "; ".join(f"that of {pairing} {reason}" for reason, pairing in doubts.items())
        message = f'"{test.name.text}" rests on figures that are not exact: {reasons}.'
        yield Problem(test.name, message, key=test.name.text, rule="inexact-balance-test")


def _doubts(row: Row) -> Iterator[tuple[str, int]]:
    if not all(row.exact):
        yield "comes from a sample", row.exact.index(False)
    for operations in filter(None, dict.fromkeys(row.unsupported)):
        for operation in operations:
            yield f"depends on `{operation}`, which cannot be worked out", row.unsupported.index(operations)


def _count(tally: _Tally, row: Row, counts: Array) -> None:
    """`counts` is by target and range."""
    limit = tally.limit
    values = row.figures[_FIGURES[limit.figure]]
    low, high = -np.inf if limit.low is None else limit.low, np.inf if limit.high is None else limit.high
    excess = np.where(counts[..., None], np.maximum(low - values, values - high), 0)
    broken = excess[excess > _NOISE]
    tally.cells += values[counts].size
    tally.broken += broken.size
    tally.total += float(broken.sum())
    if excess.max() > tally.excess + _NOISE:
        tally.excess = excess.max()
        tally.worst = row, tuple(map(int, np.unravel_index(excess.argmax(), excess.shape)))


def _failure(test: BalanceTest, tally: _Tally, matrix: Matrix) -> Iterator[Problem]:
    if tally.worst is None:
        return
    (row, (column, at, side)), limit, grid = tally.worst, tally.limit, matrix.grid
    attack, armor, tiles = row.attack, grid.targets[column].armor, grid.ranges[at]
    value = float(row.figures[_FIGURES[limit.figure]][column, at, side])
    is_low = limit.low is not None and value < limit.low
    bound = (limit.low if is_low else limit.high) or 0
    if limit.figure in ("health", "stun", "health_per_turn"):
        damage = "health damage a turn" if limit.figure == "health_per_turn" else f"{limit.figure} damage"
        outcome, bound_text = f"deals {_apart(value, bound)} {damage} to", f"{bound:g}"
    else:
        outcome = f"has a {_apart(value * 100, bound * 100)}% chance to {limit.figure.removeprefix('p_')}"
        bound_text = f"{bound * 100:g}%"
    distance = f" at {counted(tiles, 'tile')}" if attack.mode.ranged else ""
    others = f" This is the worst of {tally.broken:,} that fail, out of {tally.cells:,} cells." * (tally.broken > 1)
    message = (
        f'"{test.name.text}" fails: {attack} {outcome} {armor.id} ({grid.facings[side].label}){distance}, '
        f"{'below the `min`' if is_low else 'above the `max`'} of {bound_text}.{others}"
    )
    power = attack.power_place
    related = ((power, "the attack's power"), (armor.entry.names[-1], "the armor"))
    magnitude = float(f"{tally.total:.7g}")  # no more digits than every machine agrees on
    yield Problem(
        limit.node, message, key=test.name.text, related=related, magnitude=magnitude, rule="failed-balance-test"
    )


def _apart(value: float, bound: float) -> str:
    """With enough decimals to tell it from the limit that it breaks."""
    places = next((places for places in range(1, 9) if abs(value - bound) > 10**-places), 9)
    return f"{value:.{places}f}"

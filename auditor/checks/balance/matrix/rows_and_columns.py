"""The pass over the whole matrix, which the rules on its rows and columns share."""

import math
from collections.abc import Iterator
from dataclasses import replace

from auditor.checks.balance.matrix.harmless import harmless_attacks, invulnerable_armors
from auditor.checks.balance.matrix.peers import armor_makes_no_difference, damage_outliers
from auditor.checks.balance.matrix.sources import by_source
from auditor.checks.balance.matrix.survey import survey
from auditor.damage.matrix.grid import full_grid
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.syntax.problems import Problem


@rule("", Needs.MATRIX)
def rows_and_columns(audit: Audit) -> Iterator[Problem]:
    grid = replace(full_grid(audit.model, audit.scripts, audit.settings), hurried=True)
    audit.cells = math.prod(grid.shape)
    if not audit.cells:
        return
    found = survey(grid, audit.progress)
    audit.unjudged = int(found.doubtful.sum())
    # Each of these judges an entry against all others, and any that could not be read may be the exception.
    if audit.ruleset.complete:
        sources = by_source(grid.attacks, audit.ruleset)
        for find in (harmless_attacks, armor_makes_no_difference, damage_outliers):
            yield from find(audit, found, sources)
        yield from invulnerable_armors(audit, found)

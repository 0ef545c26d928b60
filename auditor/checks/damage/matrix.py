"""The pass over the whole matrix, which the rules on its rows and columns share."""

import math
from collections.abc import Iterator
from dataclasses import replace

from auditor.checks.context import Audit, check
from auditor.checks.damage.harmless import harmless_attacks, invulnerable_armors
from auditor.checks.damage.peers import armor_makes_no_difference, damage_outliers
from auditor.checks.damage.sources import by_source
from auditor.checks.damage.survey import survey
from auditor.damage.matrix.grid import full_grid
from auditor.loading.problems import Problem


@check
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
        for rule in (harmless_attacks, armor_makes_no_difference, damage_outliers):
            yield from rule(audit, found, sources)
        yield from invulnerable_armors(audit, found)

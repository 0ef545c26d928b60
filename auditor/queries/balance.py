"""The answers on balance that the report shows."""

from typing import TYPE_CHECKING

from auditor.errors import AuditError
from auditor.lint.audit import Audit
from auditor.progress import Progress, silent
from auditor.queries.selection import Selection, select, why_empty

if TYPE_CHECKING:
    from auditor.balance.answers import Balance
    from auditor.balance.roster import Roster


def balance(project: Audit, selection: Selection | None = None, progress: Progress = silent) -> "Balance":
    """Stage by stage how the sides fare against each other, and which player weapons are outdone."""
    from auditor.balance.answers import judge  # these need NumPy
    from auditor.balance.firepower import volleys

    roster = roster_of(project, selection or Selection())
    return judge(roster, volleys(roster.grid, progress=progress))


def roster_of(project: Audit, selection: Selection) -> "Roster":
    from auditor.balance.roster import Roster

    grid = select(project, selection)
    if not all(grid.shape) and project.model.attacks and project.model.armors:
        raise AuditError(why_empty(project, grid, selection))
    return Roster(grid, project.lineup, selection)

"""What no campaign reaches, by cause."""

from typing import NamedTuple

from auditor import api
from auditor.campaign.blocking import LOCKS
from auditor.queries.campaign import Blocker


class Lost(NamedTuple):
    cause: Blocker
    entries: list[api.CampaignEntry]

    @property
    def is_lock(self) -> bool:
        """Whether it is one of the ways in which mods shut things away on purpose."""
        return any(self.cause.kind == kind.value for kind in LOCKS)


def unreachable(project: api.Project) -> list[Lost]:
    """Only entries that the audited mods define or change. Locks come last, and otherwise the largest loss first."""
    ruleset = project.ruleset
    lost = (entry for entries in project.campaign.lost_to.values() for entry in entries)
    own = {
        (entry.section, entry.id) for entry in lost if any(name.source.mod in ruleset.audited for name in entry.names)
    }
    causes: dict[tuple[str, str, str], Lost] = {}
    for entry in api.campaign(project, {name for _, name in own}) if own else ():
        if (cause := entry.blocked_by) and (entry.section, entry.id) in own:
            causes.setdefault((cause.section, cause.id, cause.reason), Lost(cause, [])).entries.append(entry)
    return sorted(causes.values(), key=lambda each: (each.is_lock, -len(each.entries)))

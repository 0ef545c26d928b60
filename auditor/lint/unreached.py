"""A crash in play that needs content which no campaign reaches harms no player."""

from auditor.lint.audit import Audit, fact
from auditor.lint.outline import Outline
from auditor.ruleset.merged import Entry
from auditor.syntax.problems import Problem


def unreached_entry(audit: Audit, problem: Problem, outline: Outline) -> Entry | None:
    """An entry that the game must meet for this problem to show, and provably never does."""
    if problem.when_met is not None:
        needed = [(entry.section, entry.id) for entry in problem.when_met]
    elif outline.is_shared(problem.node):  # other entries have this text too, and the rule has not said which
        needed = []
    else:
        needed = [own] if (own := outline.entry_of(problem)) else []
    for section, name in needed:
        entry = audit.ruleset.entries(section).get(name)
        if entry and not _reaches(audit, section, name):
            return entry
    return None


@fact
def _reaches(audit: Audit, section: str, name: str) -> bool:
    """A fact, so that in a live session the campaign does not come to depend on all that reporting reads."""
    return audit.campaign.reaches(section, name)

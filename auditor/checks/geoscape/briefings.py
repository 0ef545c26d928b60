"""The texts of briefings, whose ids the game makes up by itself."""

from collections.abc import Iterator

from auditor.battles.missions import Kind
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, part_of
from auditor.ruleset.reading import name_at
from auditor.ruleset.strings import strings
from auditor.syntax.problems import Problem, unset


@part_of("missing-english-text", Needs.CAMPAIGN)
def briefing_without_text(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    # The briefing at a UFO is that of any landing or crash site.
    briefed = {
        battle.deployment: None for battle in audit.battles.fought if battle.previous or battle.kind is not Kind.UFO
    }
    unnamed = [
        each for each in briefed if each.whole and audit.shows(each.names[0]) and not name_at(each, "briefing", "desc")
    ]
    if not unnamed or ruleset.missing_master or any(document.broken for document in audit.english_documents):
        return
    texts = strings(ruleset)
    for deployment in unnamed if texts else ():
        name = f"{deployment.id}_BRIEFING"
        if (
            name not in texts
            and not ruleset.might_mention(name)
            and audit.campaign.reaches(deployment.section, deployment.id)
        ):
            message = (
                f"`{deployment.id}` has no `desc` under `briefing`, and `{name}` has no English text, "
                "so the player sees this id."
            )
            yield Problem(deployment.names[0], message, deployment, rests_on=unset("desc"))

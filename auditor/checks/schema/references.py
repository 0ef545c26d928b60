"""Names that refer to nothing once every mod has loaded."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from auditor.checks.schema.broken_names import BrokenName, broken_names
from auditor.checks.schema.deletions import misspelt_deletions
from auditor.findings import Effect
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import pick, rule
from auditor.syntax.edits import rewrite
from auditor.syntax.problems import MISREAD_LINE, Problem

_LOCKED = "That is fine if it is meant to keep something locked."
_PASSED_OVER = "The game passes over it in silence."


@rule("missing-reference", rests_on=MISREAD_LINE)
def missing_reference(audit: Audit) -> list[Problem]:
    return pick("missing-reference", _reference_problems(audit))


@rule("dangling-reference", rests_on=MISREAD_LINE)
def dangling_reference(audit: Audit) -> list[Problem]:
    return [*pick("dangling-reference", _reference_problems(audit)), *misspelt_deletions(audit)]


@rule("undefined-name", rests_on=MISREAD_LINE)
def undefined_name(audit: Audit) -> list[Problem]:
    return pick("undefined-name", _reference_problems(audit))


@fact
def _reference_problems(audit: Audit) -> list[Problem]:
    return list(_with_shared_causes(audit, broken_names(audit)))


def _with_shared_causes(audit: Audit, names: list[BrokenName]) -> Iterator[Problem]:
    """A mod that clears out its master deletes many entries that one key of the master names."""
    cleared = [name for name in names if name.deletion and not audit.shows(name.node)]
    counts = Counter(key for key, _ in {(name.key, name.node.text) for name in cleared})
    for name in names:
        problem = _problem(audit, name)
        if (
            name.deletion
            and not audit.shows(name.node)
            and counts[name.key] > audit.threshold("dangling-reference", "repeats")
        ):
            problem = replace(problem, cause=f"entries that `{name.key}` names in a master are deleted")
        yield problem


def _problem(audit: Audit, name: BrokenName) -> Problem:
    node, entry, guess = name.node, name.entry, name.guess
    rule_name, effect, consequence = _consequence(name)
    problem = Problem(node, "", entry, effect=effect, when_met=name.when_met, rule=rule_name)
    if name.outcome == "unreached" and effect == "crashes":  # a slip of the pen stays a warning
        problem = replace(problem, severity="note")
    if name.deletion:
        user = f"`{name.key}` of `{entry.id}`" if entry else f"`{name.key}`"
        return replace(
            problem,
            message=f"{user} names `{node.text}`, which is deleted. {consequence}".rstrip(),
            help="Keep the entry, or change or delete what still names it.",
            related=((name.deletion, "deleted here"),),
            cause=f"`{node.text}` is deleted",
        )
    where = " or ".join(f"`{section}`" for section in name.sections)
    message = f"`{name.key}` names `{node.text}`, which is not in {where}. {consequence}".rstrip()
    problem = replace(problem, message=message, cause=f"`{node.text}` is not in {where}")
    if guess is None:
        return problem
    # As often as not, the typo is in the definition.
    meant, is_own = guess.entry, node.source.mod in audit.ruleset.audited
    related = ((meant.names[0], f"`{meant.id}` is defined here"),) if is_own else ()
    fix = rewrite(node, meant.id) if guess.is_typo and audit.shows(node) else None
    return replace(problem, message=f"{message} Did you mean `{meant.id}`?", related=related, fix=fix)


def _consequence(name: BrokenName) -> tuple[str, Effect, str]:
    """The rule, the effect, and a sentence on what the game does."""
    is_typo = name.guess is not None and name.guess.is_typo
    then = name.schema.get("x-then")
    if name.outcome == "refuses":
        return "missing-reference", "stops-loading", ""
    if name.outcome == "crashes":
        return "dangling-reference", "crashes", f"The game crashes when {name.schema['x-when']}."
    if name.outcome == "unreached":
        sentence = f"Nothing leads there yet; else the game crashes when {name.schema['x-when']}."
        return "dangling-reference", "misbehaves" if is_typo else "crashes", sentence
    if name.outcome == "locks" and not is_typo:
        return "undefined-name", "none", f"{then} That may be meant." if then else _LOCKED
    if name.outcome == "locks":
        return "dangling-reference", "misbehaves", then or "Whatever depends on it stays locked."
    is_dead_text = name.outcome == "harmless" and not is_typo
    return "dangling-reference", "none" if is_dead_text else "misbehaves", then or _PASSED_OVER

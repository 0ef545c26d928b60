"""What a report says in words: the verdict, the anomalies and the assumptions."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from auditor.api import CheckResult
from auditor.balance.answers import Balance, Stage
from auditor.balance.roster import Roster
from auditor.findings import SEVERITIES, Finding
from auditor.lint import catalog
from auditor.model.stats import DEFAULT_SOLDIER
from auditor.output.report.names import Names
from auditor.ruleset.merged import Ruleset
from auditor.settings import DIFFICULTIES
from auditor.words import are

_MAX_ANOMALIES = 6

# The rules that bear on balance, those that change a battle most first.
HEADLINES = {
    "zero-shield-resist-coeff": "The shield of {} is bypassed",
    "slipped-digit": "A number of {} may have a slipped digit",
    "harmless-attack": "{} hurts nothing",
    "invulnerable-armor": "Nothing gets through to {}",
    "immune-armor": "{} is immune to everything",
    "damage-outlier": "{} hits far harder than its peers",
    "negative-range-reduction": "{} grows stronger with distance",
    "preset-rolls-zero": "{} always rolls 0",
    "preset-ignores-armor": "{} ignores armor",
    "unintended-blast": "{} explodes",
    "percent-for-factor": "A factor of {} is a hundred times too large",
    "melee-without-power": "A blow with {} has no power",
    "discarded-damage-alter": "The special damage of {} is lost",
    "no-power-in-range": "{} runs out of power within its range",
    "negative-resistance": "{} has a resistance below zero",
    "damage-modifier-length": "The resistances of {} may be out of step",
    "variant-resistance": "{} resists unlike its variants",
    "odd-resistance": "{} has a rare immunity or weakness",
    "rear-tougher-than-front": "{} is tougher from behind",
    "feeble-attack": "{} does next to no damage",
}


@dataclass(frozen=True)
class Verdict:
    level: Literal["error", "warning", "clear"]
    answer: str  # to "can I release?"
    reason: str


@dataclass(frozen=True)
class Anomaly:
    finding: Finding
    headline: str
    message: str
    others: int  # further findings of its rule


def verdict(result: CheckResult, ruleset: Ruleset) -> Verdict:
    counts = Counter(finding.severity for finding in result.findings)
    if ruleset.missing_master:
        return Verdict("error", "Cannot tell", "A master is missing, so only a part of the game was checked.")
    if counts["error"]:
        return Verdict("error", "Not yet", f"There {are(counts['error'], 'error')} to fix first.")
    if crashes := sum(finding.stops_the_game for finding in result.findings):
        return Verdict(
            "error", "Not yet", f"The mod loads, but there {are(crashes, 'place')} where it can crash the game."
        )
    if result.failed:
        return Verdict("error", "Not yet", f"The mod's own settings allow no {result.fail_on}s, and there are some.")
    if counts["warning"]:
        reason = f"There are no errors, but there {are(counts['warning'], 'warning')} about likely mistakes."
        return Verdict("warning", "Read the warnings first", reason)
    but = ", other than those that were accepted" if accepted(result) else ""
    return Verdict("clear", "Yes, as far as the rulesets tell", f"There are no errors and no warnings{but}.")


def accepted(result: CheckResult) -> int:
    return result.summary["baselined"] + result.summary["ignored"]


def anomalies(findings: Sequence[Finding], names: Names) -> list[Anomaly]:
    """The strongest of each rule, so that a slip that was copied a hundred times hides no other."""
    places = {rule: place for place, rule in enumerate(HEADLINES)}
    about_balance = [each for each in findings if each.rule in places or each.effect == "balance"]
    by_rule: dict[str, list[Finding]] = {}

    def rank(finding: Finding) -> tuple[int, int, float]:
        return SEVERITIES.index(finding.severity), places.get(finding.rule, -1), -(finding.magnitude or 0)

    for finding in sorted(about_balance, key=rank):
        by_rule.setdefault(finding.rule, []).append(finding)
    return [
        Anomaly(first, _headline(first, names), names.in_message(first.message), len(others))
        for first, *others in list(by_rule.values())[:_MAX_ANOMALIES]
    ]


def _headline(finding: Finding, names: Names) -> str:
    if finding.entry and finding.rule in HEADLINES:
        return HEADLINES[finding.rule].format(names.of(finding.section, finding.entry))
    return catalog.page(finding.rule).summary.removesuffix(".").replace("`", "")


def months_of(balance: Balance, stage: Stage) -> str:
    """At the earliest, with the first month as 0. Empty without a campaign."""
    before = balance.stages[stage.number - 2].until if stage.number > 1 else 0
    first = int(before or 0)
    if len(balance.stages) == 1:
        return ""
    if stage.until is None:
        return f"from month {first}"
    return f"month {first}" if first == int(stage.until) else f"months {first} to {int(stage.until)}"


def scope(roster: Roster) -> str | None:
    """What the reader must know before any figure."""
    forces, parts = roster.forces, []
    if not roster.has_campaign:
        why = roster.campaign.doubt or "no battle with enemies and player weapons can be reached"
        parts.append(f"Sides and stages cannot be told, because {why}. So every unit counts as an enemy, in one stage.")
    for noun, side, stages in (
        ("attacks", forces.side, forces.stages),
        ("targets", forces.target_side, forces.target_stages),
    ):
        if side or stages:
            of_stages = f" of stage {', '.join(map(str, stages))}" if stages else ""
            parts.append(f"This report holds only the {side + ' ' if side else ''}{noun}{of_stages}.")
    return " ".join(parts) or None


def assumptions(roster: Roster) -> dict[str, str]:
    grid = roster.grid
    stats = ", ".join(f"{key} {value}" for key, value in grid.attacker.by_key().items())
    level = "as the rulesets write them" if grid.difficulty is None else f"as on {DIFFICULTIES[grid.difficulty]}"
    return {
        "Turns": "Turns of fire that add up to the target's health, in health and stun damage; no hit counts for more"
        " than that health. Half a turn means two such targets a turn. Armor does not wear and shields stay full:"
        " `oxce-audit duel` follows both.",
        "Per turn": "As in `oxce-audit duel`: standing, on open ground, with the chance to hit, time units, energy and"
        " reloading, in the best mode. A blast counts only if it lands. Melee leaves out the way there,"
        " and psi is left out.",
        "Per hit that lands": "The mean over every roll of one bullet, pellet or blow, not capped by the target's"
        " health. A blast is taken at its centre.",
        "Stages": "Each thing counts from when the quickest chain can bring it, with research aimed at it."
        " Each stage brings about as much as the others. Months are estimates, and count from 0.",
        "The attacker": f"A soldier with {stats}, in every stage."
        + " What no soldier can use is used by a unit that carries it." * bool(grid.wielders),
        "The target": f"A unit with its built-in items in hand, unhurt on turn 1; enemies are {level}."
        f" An armor that no unit has is worn by a soldier with {DEFAULT_SOLDIER.health} health.",
        "Shields": "The mod's own scripts are run. Whatever its `hitUnit` scripts take off the power counts as stopped"
        " by shields. A shield that has to be switched on is off.",
        "Marks": "`~` marks a figure from a sample of the rolls, where there are too many to go through. `?` marks"
        " one that something unsupported could have changed; alone, it stands for one whose scripts"
        " are too much work. All others are exact before rounding.",
    }

"""Three yardsticks give odds that a number has a digit too many or too few. The rule's page has the method."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from statistics import median
from typing import NamedTuple

from auditor.checks.balance.slips.crowd import NEAR, Crowd, Peers
from auditor.checks.balance.slips.likeness import Likeness, Variant, replaced_value
from auditor.checks.balance.slips.sheets import SIBLINGS, Sheet, read_sheets
from auditor.findings import magnitude
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.model.bonuses import NO_BONUS
from auditor.model.items import Item
from auditor.syntax.problems import Problem, reported
from auditor.words import first_few

# The power to which each yardstick's odds are raised.
_PEERS, _CLOSEST_PEERS, _OWN_ENTRY, _VARIANTS = 1 / 3, 1 / 3, 1.0, 1.5
_WORTH_A_LOOK = 1.1  # finding variants is dear, so the role and the entry itself must give these odds first
_WORTH_MORE = 0.1  # so are sides and stages, which never give more than ten times the odds
_BENEFIT_OF_DOUBT = 0.1  # of a variant that is alike in all; it stands on both sides of the odds
# Units that have no use for one of these get any value for it.
_MINOR_STATS = ("stats.stamina", "stats.bravery", "stats.throwing", "stats.strength", "stats.melee")
_OFTEN_LOW = ("underArmor", "minStats", "maxStats")
_EXCUSE, _MOST_EXCUSE = 8, 20
_SECOND_ODDITY = 0.1  # as a share of the odds of the first
_NAMED_VARIANTS = 3
_OWNERS = {"player": "the player's", "enemy": "the enemy's", "civilian": "the civilians'"}


class _Suspect(NamedTuple):
    odds: float
    sheet: Sheet
    key: str
    meant: float
    variants: list[Variant]


@rule("slipped-digit", Needs.CAMPAIGN, rests_on=reported("harmless-attack", "invulnerable-armor"))
def slipped_digit(audit: Audit) -> Iterator[Problem]:
    least_odds = audit.threshold("slipped-digit", "odds")
    sheets = read_sheets(audit.model)
    crowd = Crowd(sheets, audit.campaign)

    @cache
    def likeness(section: str) -> Likeness:
        return Likeness(audit.model, [sheet for sheet in sheets if sheet.rule.entry.section == section])

    by_entry: dict[Sheet, list[_Suspect]] = defaultdict(list)
    for sheet, key, meant, odds in _unusual_numbers(audit, crowd):
        variants = likeness(sheet.rule.entry.section).variants(sheet, key)
        odds *= _odds_among_variants(sheet, key, meant, variants) ** _VARIANTS / _excuses(sheet, key, meant, variants)
        if odds >= least_odds * _WORTH_MORE:
            odds *= crowd.closest_peers(sheet, key).odds(sheet.numbers[key].value, meant) ** _CLOSEST_PEERS
            by_entry[sheet].append(_Suspect(odds, sheet, key, meant, variants))
    for sheet, suspects in by_entry.items():
        worst = max(suspects, key=lambda suspect: suspect.odds)
        # Nobody slips twice in one entry: that is a unit or a weapon which is like no other.
        others = (each.odds for each in suspects if each.key not in (worst.key, *SIBLINGS.get(worst.key, ())))
        if worst.odds >= least_odds and max(others, default=0) < worst.odds * _SECOND_ODDITY:
            yield _problem(worst, crowd.closest_peers(sheet, worst.key))


def _unusual_numbers(audit: Audit, crowd: Crowd) -> Iterator[tuple[Sheet, str, float, float]]:
    """Each with what may have been meant, and the odds for that by all of its role and by the entry itself."""
    for (key, role), sheets in crowd.by_role.items():
        guesses = cache(partial(_guesses, crowd.peers(key, role)))
        for node, sheet in sheets.items():
            if _fits_its_siblings(sheet, key):
                continue
            for meant, odds in guesses(sheet.numbers[key].value):
                if key in SIBLINGS:
                    odds *= crowd.odds_within_entry(sheet, key, meant) ** _OWN_ENTRY
                if odds >= _WORTH_A_LOOK and sheet.rule.entry.whole and audit.shows(node):
                    yield sheet, key, meant, odds


def _guesses(peers: Peers, value: int) -> list[tuple[float, float]]:
    if value in (999, 9999):  # how mods say "never" or "endless"
        return []
    return [(meant, peers.odds(value, meant) ** _PEERS) for meant in (value * 10, value / 10) if meant >= 2]


def _fits_its_siblings(sheet: Sheet, key: str) -> bool:
    """Whether most of them are near it."""
    numbers, balance = sheet.numbers, 0
    for sibling in SIBLINGS.get(key, ()):
        if sibling in numbers:
            balance += 1 if 1 / NEAR <= numbers[sibling].value / numbers[key].value <= NEAR else -1
    return balance > 0


def _odds_among_variants(sheet: Sheet, key: str, meant: float, variants: list[Variant]) -> float:
    """The votes for `meant` against those for the written value. A variant that is half alike has a quarter vote."""
    votes = [(other.numbers[key].value, likeness**2) for other, likeness in variants]
    if replaced := replaced_value(sheet, key):
        votes.append((replaced[0], 1.0))
    written = sheet.numbers[key].value
    for_meant = sum(vote for value, vote in votes if _apart(value, meant) <= NEAR)
    for_written = sum(vote for value, vote in votes if _apart(value, written) <= NEAR)
    return (for_meant + _BENEFIT_OF_DOUBT) / (for_written + _BENEFIT_OF_DOUBT)


def _apart(one: float, other: float) -> float:
    return max(one / other, other / one)


def _excuses(sheet: Sheet, key: str, meant: float, variants: list[Variant]) -> float:
    """What the odds are divided by, for the signs that the number is meant."""
    is_low = meant > sheet.numbers[key].value
    # A chicken is weak in more than one way, and a boss strong.
    same_way = [1.0]
    for name in (*sheet.numbers, *sheet.signs):
        own, theirs = sheet.measure(name), [value for other, _ in variants if (value := other.measure(name)) > 0]
        if own > 0 and theirs and name != key:
            same_way.append(median(theirs) / own if is_low else own / median(theirs))
    is_excused = key in _MINOR_STATS or (
        is_low and (key.startswith(_OFTEN_LOW) or _has_bonus_of_its_own(sheet, key, variants))
    )
    return min(max(same_way), _MOST_EXCUSE) * (_EXCUSE if is_excused else 1)


def _has_bonus_of_its_own(sheet: Sheet, key: str, variants: list[Variant]) -> bool:
    """Whether the rest of a low power may come from a bonus, which the nearest variant does not have."""
    if key not in ("power", "meleePower"):
        return False
    items = [rule for rule in (sheet.rule, *(other.rule for other, _ in variants[:1])) if isinstance(rule, Item)]
    own, *nearest = (item.damage_bonus if key == "power" else item.melee_bonus for item in items)
    return own != NO_BONUS and own not in nearest


def _problem(suspect: _Suspect, peers: Peers) -> Problem:
    odds, sheet, key, meant, variants = suspect
    value, node, role = sheet.numbers[key]
    guess = f"about {meant:.0f} with a digit missing" if meant > value else f"{int(meant)} with a digit too many"
    message = f"`{sheet.rule.id}` has {value} for `{_as_written(sheet, key)}`, which looks like {guess}."
    related = []
    if siblings := [sibling for sibling in SIBLINGS.get(key, ()) if sibling in sheet.numbers]:
        own = [f"{sheet.numbers[sibling].value} for `{_as_written(sheet, sibling)}`" for sibling in siblings]
        message += f" It has {first_few(own)}."
    if replaced := replaced_value(sheet, key):
        message += f" The value that it replaces is {replaced[0]}."
        related.append((replaced[1], "the value that it replaces"))
    if nearest := [other for other, _ in sorted(variants, key=lambda each: -each.likeness)[:_NAMED_VARIANTS]]:
        theirs = [f"`{other.rule.id}` with {other.numbers[key].value}" for other in nearest]
        message += f" Most like it {'is' if len(theirs) == 1 else 'are'} {first_few(theirs)}."
        related += [(other.numbers[key].node, f"the value of `{other.rule.id}`") for other in nearest]
    message += _about_peers(peers, value, role)
    return Problem(node, message, sheet.rule.entry, related=tuple(related), magnitude=magnitude(odds))


def _as_written(sheet: Sheet, key: str) -> str:
    if key.startswith("tu") and sheet.rule.entry.get(key) is not sheet.numbers[key].node:
        return f"cost{key.removeprefix('tu')}.time"
    return key.removeprefix("stats.")


def _about_peers(peers: Peers, own: int, role: str) -> str:
    values, side, stage = peers.values.copy(), peers.side, peers.stage
    values.remove(own)
    if len(values) <= _NAMED_VARIANTS:
        return ""
    low, high = values[len(values) // 10], values[-1 - len(values) // 10]
    who = f"{_OWNERS[side] if side else 'the'} {len(values)} other {role}{f' of stage {stage}' if stage else ''}"
    return f" Most of {who} have {low if low == high else f'{low} to {high}'}."

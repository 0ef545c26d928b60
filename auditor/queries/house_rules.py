"""The mod's own JSON Schemas, applied to the merged entries. Not in `checks`, because they need the configuration."""

import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from auditor.checks.schema.as_read import as_read
from auditor.checks.schema.verdict import Misfit, Spot, placed
from auditor.checks.schema.wording import complaint, to_underline
from auditor.config.config import HouseRule
from auditor.config.patterns import name_matches
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import rule
from auditor.queries.project import Project
from auditor.ruleset.merged import Entry
from auditor.ruleset.sections import VERBS, id_keys
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Map, Node, Scalar, scalars_of
from auditor.syntax.problems import Problem

SECONDS_FOR_AN_ENTRY = 2.0
SECONDS_FOR_ALL = 30.0


@rule("failed-house-rule")
def failed_house_rule(audit: Audit) -> Iterator[Problem]:
    deadline = time.process_time() + SECONDS_FOR_ALL
    by_place: defaultdict[Node, list[Problem]] = defaultdict(list)
    for house_rule in _house_rules(audit):
        for problem in _apply(audit, house_rule, deadline):
            by_place[problem.node].append(problem)
    # A place has one finding of a rule, and an entry's name is the place for all that it lacks.
    for first, *others in by_place.values():
        messages = dict.fromkeys(problem.message for problem in (first, *others) if problem.entry is first.entry)
        yield replace(first, message=" ".join(messages))


@rule("empty-house-rule")
def empty_house_rule(audit: Audit) -> Iterator[Problem]:
    for house_rule in _house_rules(audit) if audit.ruleset.complete else ():
        entries = audit.ruleset.entries(house_rule.section).values()
        for what, patterns, names in (
            ("id", house_rule.ids, {entry.id for entry in entries}),
            ("category", house_rule.categories, {name for entry in entries for name in _categories(entry)}),
        ):
            for pattern in patterns:
                if not any(name_matches(name, [pattern.text]) for name in names):
                    yield _in_config(audit, pattern, f"`{pattern.text}` fits no {what} in `{house_rule.section}`.")


HOUSE_RULES = (failed_house_rule, empty_house_rule)


def _house_rules(audit: Audit) -> tuple[HouseRule, ...]:
    return audit.config.house_rules if isinstance(audit, Project) else ()


def _in_config(audit: Audit, node: Scalar, message: str) -> Problem:
    """The configuration belongs to no mod, and a finding is shown only in an audited one."""
    source = replace(node.source, mod=audit.ruleset.mods[-1].id)
    return Problem(Scalar(source, node.line, node.column, node.text, node.style), message)


def _categories(entry: Entry) -> list[str]:
    single = entry.get("category")
    return [single.text] if isinstance(single, Scalar) else [name.text for name in scalars_of(entry.get("categories"))]


def _covers(house_rule: HouseRule, entry: Entry) -> bool:
    ids, categories = ([pattern.text for pattern in patterns] for patterns in (house_rule.ids, house_rule.categories))
    in_categories = not categories or any(name_matches(name, categories) for name in _categories(entry))
    return in_categories and (not ids or name_matches(entry.id, ids))


def _apply(audit: Audit, house_rule: HouseRule, deadline: float) -> Iterator[Problem]:
    for entry in audit.ruleset.entries(house_rule.section).values():
        if not any(map(audit.shows, entry.names)) or not _covers(house_rule, entry):
            continue
        if not entry.whole:
            audit.remarks.append("The house rules left out the entries of which a part could not be read.")
            continue
        top = _as_one_definition(entry)
        try:
            errors = house_rule.validator.errors(_data(top), min(SECONDS_FOR_AN_ENTRY, deadline - time.process_time()))
        except (TimeoutError, RecursionError):
            message = f"`{house_rule.file.text}` is too much work, so it was given up at `{entry.id}`."
            advice = "Look for a pattern with a repeat inside a repeat, or for `$ref`s that multiply."
            yield replace(_in_config(audit, house_rule.file, message), help=advice)
            return
        except (ArithmeticError, ValueError):  # `multipleOf` on `.nan`
            yield Problem(
                entry.names[-1], f"`{house_rule.file.text}` cannot work with a number of `{entry.id}`.", entry
            )
        else:
            yield from (_failure(house_rule, entry, top, misfit) for misfit in placed(top, errors))


def _as_one_definition(entry: Entry) -> Spot:
    """Its id stands under the section's usual key, whichever verbs and templates it was written with."""
    id_key, name = id_keys(entry.section)[0], entry.names[-1]
    pairs = [pair for pair in entry.merged.pairs if pair[0].text not in (id_key, "refNode", *VERBS)]
    naming = Scalar(name.source, name.line, name.column, id_key), name
    block = Map(name.source, name.line, name.column, [naming, *pairs])
    return Spot(None, block, entry_shapes()[entry.section], (entry.section,))


def _data(top: Spot) -> object:
    data = as_read(top.node, top.shape)
    if (
        isinstance(data, dict) and "tags" in data
    ):  # the game reads a tag by its declared type, and nearly all are numbers
        data["tags"] = as_read(top.below(["tags"]).node, None)
    return data


def _failure(house_rule: HouseRule, entry: Entry, top: Spot, misfit: Misfit) -> Problem:
    spot, schema = misfit.spot, misfit.error.schema
    node = entry.names[-1] if spot.node is top.node else to_underline(spot)
    subject = f"`{spot.key.text}` of `{entry.id}`" if spot.key else f"`{entry.id}`"
    if spot.key is None and spot.node is not top.node:
        subject = f"a key of {subject}"
    description = schema.get("description") if isinstance(schema, dict) else None
    message = f"By `{house_rule.file.text}`, {subject} {complaint(misfit)}"
    return Problem(
        node, message, entry, help=description or house_rule.validator.description, related=changed_later(node, entry)
    )

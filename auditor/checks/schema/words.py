"""Texts that the game compares with a fixed set of words, or with what other entries are called."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from auditor.checks.schema.demands import demands
from auditor.lint.audit import Audit
from auditor.lint.registry import part_of, rule
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.versions import engine_version, parse_version
from auditor.scripts.compile.vocabulary import asks_for_newer_engine
from auditor.spelling import Speller
from auditor.syntax.edits import rewrite
from auditor.syntax.nodes import Scalar, scalars_of
from auditor.syntax.problems import MISREAD_LINE, Problem
from auditor.syntax.scalars import as_int

_LAST_ARTICLE_TYPE = 17
_LAST_ARTICLE_TYPE_SINCE = ("8.5", 19)


@rule("unknown-word", rests_on=MISREAD_LINE)
def unknown_word(audit: Audit) -> Iterator[Problem]:
    known: dict[str, tuple[set[str], Speller]] = {}
    for demand in demands(audit, "x-words"):
        word, terms = demand.place.node, demand.terms
        if not isinstance(word, Scalar) or word.text in terms["words"] or not audit.shows(word):
            continue
        if terms["what"] not in known:
            words = _all_words(audit.ruleset, terms)
            known[terms["what"]] = words, Speller(words)
        words, speller = known[terms["what"]]
        is_unsure = "of" in terms and audit.ruleset.might_mention(word.text)
        if word.text in words or is_unsure or not demand.applies(audit):
            continue
        hint = speller.did_you_mean(word.text)
        # A later engine may know more words, but hardly one that is a slip away from an old one.
        if hint or not (terms.get("grows") and asks_for_newer_engine(audit.ruleset.mods)):
            fault = f"`{word.text}` under `{demand.place.key}` is not {terms['what']}"
            yield replace(demand.problem(fault, advice=hint), fix=rewrite(word, speller.meant(word.text)))


def _all_words(ruleset: Ruleset, terms: dict[str, Any]) -> set[str]:
    """`of` has sources such as `units.race`; `items.name|id` is an item's `name`, or without one its id."""
    found: set[str] = set()
    for source in terms.get("of", ()):
        section, _, keys = source.partition(".")
        key = keys.removesuffix("|id")
        for entry in ruleset.entries(section).values():
            value = entry.get(key) if key != "id" else None
            found.update(word.text for word in ([value] if isinstance(value, Scalar) else scalars_of(value)))
            if value is None and "id" in keys.split("|"):
                found.add(entry.id)
    found.update(terms["words"])
    return found | {word + terms["ending"] for word in found} if "ending" in terms else found


@part_of("refused-value", rests_on=MISREAD_LINE)
def unknown_article_type(audit: Audit) -> Iterator[Problem]:
    """The game reads `type_id` only where it makes the article."""
    version, last_since = _LAST_ARTICLE_TYPE_SINCE
    is_newer = any(engine_version(mod) >= parse_version(version) for mod in audit.ruleset.mods)
    last = last_since if is_newer else _LAST_ARTICLE_TYPE
    for article in audit.ruleset.entries("ufopaedia").values():
        node = article.definitions[0].get("type_id")
        if article.whole and node and (kind := as_int(node)) is not None and not 1 <= kind <= last:
            message = f"`type_id` is `{kind}`, but must be from 1 to {last}. The game crashes as it loads the article."
            advice = f'It came with OXCE {version}: set `requiredExtendedVersion: "{version}"` in metadata.yml.'
            yield Problem(node, message, article, help=advice if last < kind <= last_since else None)

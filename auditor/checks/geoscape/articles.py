"""What an article of the UFOpaedia needs, by its `type_id`."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.causes import changed_later
from auditor.lint.reading import lacks, named, number, whole_entries
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Map, Node, scalars_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_int, as_text

_CRAFT, _CRAFT_WEAPON, _TEXT_WITH_IMAGE = 1, 2, 7
_VEHICLES = (3, 13)
_WEAPONS = (4, 14)  # these may describe the item under `weapon` instead
_WITHOUT_IMAGE = (4, 6, 8, 9)


def is_listed(audit: Audit, article: Entry) -> bool:
    """Whether a player can ever open it. Mods hide articles by their section, or by research that does not exist."""
    research = audit.ruleset.entries("research")
    locked = any(topic.text not in research for topic in scalars_of(article.get("requires")))
    return not locked and _kind(article) is not None and as_text(article.get("section")) != "STR_NOT_AVAILABLE"


def unshown_images(audit: Audit) -> set[Node]:
    articles = audit.ruleset.entries("ufopaedia").values()
    unshown = (article for article in articles if _kind(article) in _WITHOUT_IMAGE or not is_listed(audit, article))
    return {article.place("image_id") for article in unshown}


def _kind(article: Entry) -> int | None:
    """The first `type_id` decides; the game ignores it in a patch."""
    return next((as_int(block.get("type_id")) for block in article.definitions if "type_id" in block.by_key), None)


@rule("")
def articles(audit: Audit) -> Iterator[Problem]:
    subjects = entry_shapes()["ufopaedia"].properties["type_id"].schema["x-describes"]
    for article in whole_entries(audit, "ufopaedia"):
        if "type_id" not in article.definitions[0].by_key:
            yield _without_type(audit, article)
        elif is_listed(audit, article) and (kind := _kind(article)) is not None:
            yield from _incomplete(article, kind)
            if section := subjects.get(str(kind)):
                yield from _without_subject(audit, article, kind, section)


def _without_type(audit: Audit, article: Entry) -> Problem:
    name = article.names[0]
    hint = audit.ruleset.speller("ufopaedia").did_you_mean(article.id) if audit.shows(name) else ""
    message = f"`{article.id}` has no `type_id`, and there is no article with this id for it to patch.{hint}"
    return Problem(name, message, entry=article, rule="article-without-type")


def _incomplete(article: Entry, kind: int) -> Iterator[Problem]:
    box = article.get("rect_text")
    no_box = not isinstance(box, Map) or number(box, "width") == 0
    if kind in (_CRAFT, _CRAFT_WEAPON, _TEXT_WITH_IMAGE) and lacks(article, "image_id"):
        lack = "`image_id`, so the game crashes when it is opened"
    elif not no_box or (lacks(article, "text") and lacks(article, "pages")):
        return
    elif kind == _CRAFT:
        lack = "`rect_text` with a `width`, so its text is not shown"
    elif kind == _TEXT_WITH_IMAGE and number(article, "text_width") == 0:
        lack = "`text_width` or `rect_text`, so its text is not shown"
    else:
        return
    message = f"`{article.id}` has `type_id: {kind}` but no {lack}."
    yield Problem(article.names[-1], message, entry=article, rule="incomplete-article")


def _without_subject(audit: Audit, article: Entry, kind: int, section: str) -> Iterator[Problem]:
    ruleset = audit.ruleset
    entries = ruleset.entries(section)
    names = [article.id, *([as_text(article.get("weapon")) or article.id] if kind in _WEAPONS else [])]
    if not any(name in entries or ruleset.might_mention(name) for name in names):
        deletion = ruleset.deleted.get((section, article.id))
        hint = (
            ruleset.speller(section).did_you_mean(article.id) if audit.shows(article.names[0]) and not deletion else ""
        )
        message = f"With `type_id: {kind}` the article `{article.id}` needs an entry of that id in `{section}`.{hint}"
        related = ((deletion, "deleted here"),) if deletion else ()
        yield Problem(article.names[-1], message, entry=article, related=related, rule="article-without-subject")
    elif kind in _VEHICLES and (item := named(audit, "items", article.names[0])):
        is_vehicle = as_bool(item.get("fixedWeapon")) and item.id in ruleset.entries("units")
        if not is_vehicle:
            message = f"With `type_id: {kind}`, `{item.id}` must be a vehicle: a `fixedWeapon` with a unit of its id."
            node = article.names[-1]
            yield Problem(
                node, message, entry=article, related=changed_later(node, item), rule="article-without-subject"
            )

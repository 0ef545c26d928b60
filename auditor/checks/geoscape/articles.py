"""What an article of the UFOpaedia needs, by its `type_id`."""

from collections import Counter
from collections.abc import Iterator

from auditor.checks.geoscape.topics import with_earlier_topics
from auditor.lint.audit import Audit, fact
from auditor.lint.places import changed_later
from auditor.lint.registry import rule
from auditor.model.actions import AMMO_SLOTS
from auditor.model.items import BattleType, Item
from auditor.model.reading import as_names
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import (
    find_whole,
    flag,
    integer,
    lacks,
    sure_integer,
    whole_entries,
)
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Map, Node, maps_of, scalars_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_bool, as_int, as_text

_CRAFT, _CRAFT_WEAPON, _TEXT_WITH_IMAGE = 1, 2, 7
_VEHICLES = (3, 13)
_WEAPONS = (4, 14)  # these may describe the item under `weapon` instead
_WHEN_OPENED = "The game crashes when the article is opened."
_AMMO_ON_A_PAGE = 3
_FROM_THE_DEEP = 10  # and all after it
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


def optional_images(audit: Audit) -> set[Node]:
    """An article in the style of Terror from the Deep opens without its picture, unless that brings a palette."""
    return {article.place("image_id") for article, kind in listed_articles(audit) if kind >= _FROM_THE_DEEP}


def _kind(article: Entry) -> int | None:
    """The first `type_id` decides; the game ignores it in a patch."""
    return next((as_int(block.get("type_id")) for block in article.definitions if "type_id" in block.by_key), None)


@fact
def listed_articles(audit: Audit) -> list[tuple[Entry, int]]:
    """Each with its `type_id`."""
    articles = (article for article in whole_entries(audit.ruleset, "ufopaedia") if _starts_with_type(article))
    return [
        (article, kind) for article in articles if is_listed(audit, article) and (kind := _kind(article)) is not None
    ]


def _starts_with_type(article: Entry) -> bool:
    return "type_id" in article.definitions[0].by_key


def _near_miss(audit: Audit, article: Entry, section: str) -> str:
    return audit.ruleset.speller(section).did_you_mean(article.id) if audit.shows(article.names[0]) else ""


@rule("article-without-type")
def article_without_type(audit: Audit) -> Iterator[Problem]:
    for article in whole_entries(audit.ruleset, "ufopaedia"):
        if not _starts_with_type(article):
            message = f"`{article.id}` has no `type_id`, and there is no article with this id for it to patch."
            yield Problem(article.names[0], message + _near_miss(audit, article, "ufopaedia"), entry=article)


@rule("incomplete-article")
def incomplete_article(audit: Audit) -> Iterator[Problem]:
    for article, kind in listed_articles(audit):
        node, lack = article.names[-1], f"`{article.id}` has `type_id: {kind}` but no"
        if kind in (_CRAFT, _CRAFT_WEAPON, _TEXT_WITH_IMAGE) and lacks(article, "image_id"):
            message = f"{lack} `image_id`, so the game crashes when it is opened."
            yield Problem(node, message, article, rests_on=unset("image_id"))
        elif kind == _CRAFT and _has_text_without_box(article):
            message = f"{lack} `rect_text` with a `width`, so its text is not shown."
            yield Problem(node, message, article, effect="misbehaves", rests_on=unset("rect_text", "width"))
        elif kind == _TEXT_WITH_IMAGE and sure_integer(article, "text_width") == 0 and _has_text_without_box(article):
            message = f"{lack} `text_width` or `rect_text`, so its text is not shown."
            yield Problem(
                node, message, article, effect="misbehaves", rests_on=unset("text_width", "rect_text", "width")
            )


def _has_text_without_box(article: Entry) -> bool:
    box = article.get("rect_text")
    has_box = isinstance(box, Map) and sure_integer(box, "width") != 0
    return not has_box and not (lacks(article, "text") and lacks(article, "pages"))


@rule("article-without-subject")
def article_without_subject(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    sections = entry_shapes()["ufopaedia"].properties["type_id"].schema["x-describes"]
    for article, kind in listed_articles(audit):
        section, node = sections.get(str(kind)), article.names[-1]
        if section is None:
            continue
        names = [article.id]
        if kind in _WEAPONS and (weapon := as_text(article.get("weapon"))):
            names.append(weapon)
        if not any(name in ruleset.entries(section) or ruleset.might_mention(name) for name in names):
            message = f"With `type_id: {kind}` the article `{article.id}` needs an entry of that id in `{section}`."
            message += f" {_WHEN_OPENED}"
            if deletion := ruleset.deleted.get((section, article.id)):
                yield Problem(
                    node,
                    message,
                    entry=article,
                    related=((deletion, "deleted here"),),
                    cause=f"`{article.id}` is deleted",
                )
            else:
                yield Problem(node, message + _near_miss(audit, article, section), entry=article)
        elif kind in _VEHICLES and (item := find_whole(audit.ruleset, "items", node)) and not _is_vehicle(audit, item):
            message = f"With `type_id: {kind}`, `{item.id}` must be a vehicle: a `fixedWeapon` with a unit of its id."
            yield Problem(node, f"{message} {_WHEN_OPENED}", entry=article, related=changed_later(node, item))


def _is_vehicle(audit: Audit, item: Entry) -> bool:
    return bool(as_bool(item.get("fixedWeapon"))) and item.id in audit.ruleset.entries("units")


@rule("ammo-without-article")
def ammo_without_article(audit: Audit) -> Iterator[Problem]:
    items = audit.model.items
    for article, kind in listed_articles(audit):
        weapon = items.get(as_text(article.get("weapon")) or "") or items.get(article.id) if kind in _WEAPONS else None
        if (
            not weapon
            or weapon.battle_type != BattleType.FIREARM
            or flag(weapon.entry, "hidePower")
            or not weapon.entry.whole
        ):
            continue
        for slot, pages in _pages_by_slot(article).items():
            for ammo in _looked_up_in_vain(audit, article, weapon.ammo[slot], pages * _AMMO_ON_A_PAGE):
                node = _place_of_ammo(weapon, slot, ammo)
                message = f"The article `{article.id}` lists the ammo `{ammo}`, which has no article. {_WHEN_OPENED}"
                deletion = audit.ruleset.deleted.get(("ufopaedia", ammo))
                places = ((deletion, "its article is deleted here"), (article.names[-1], "the weapon's article"))
                related = tuple((place, words) for place, words in places if place)
                yield Problem(
                    node, message, weapon.entry, related=related, cause=f"`{ammo}` has no article", when_met=(article,)
                )


def _pages_by_slot(article: Entry) -> Counter[int]:
    """How many pages show each ammo slot."""
    first = integer(article, "ammoSlot")
    slots = [integer(page, "ammoSlot", first) for page in maps_of(article.get("pages"))] or [first]
    return Counter(slot for slot in slots if 0 <= slot < AMMO_SLOTS)


def _looked_up_in_vain(audit: Audit, article: Entry, ammo: tuple[str, ...], room: int) -> Iterator[str]:
    """The game stops looking once it has filled the pages with ammo that the player knows."""
    ruleset, articles = audit.ruleset, audit.ruleset.entries("ufopaedia")
    for position, name in enumerate(ammo):
        if name in articles or name not in ruleset.entries("items") or ruleset.might_mention(name):
            continue
        known = with_earlier_topics(ruleset, as_names(article.get("requires")))
        earlier = [articles[other] for other in ammo[:position] if other in articles]
        if sum(known.issuperset(as_names(other.get("requires"))) for other in earlier) < room:
            yield name


def _place_of_ammo(weapon: Item, slot: int, ammo: str) -> Node:
    for layer in reversed(weapon.entry.layers):
        for name in scalars_of(layer.get("ammo", str(slot), "compatibleAmmo")) + scalars_of(
            layer.get("compatibleAmmo")
        ):
            if name.text == ammo:
                return name
    return weapon.entry.names[-1]

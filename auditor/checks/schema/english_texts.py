"""Names and texts that a player would see as bare ids, for lack of an English string."""

import re
from collections.abc import Callable, Iterable, Iterator

from auditor.checks.geoscape.articles import is_listed
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.model.items import BattleType
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_all, flag, lacks, name_at, sure_integer
from auditor.ruleset.strings import ENGLISH, language_documents, strings
from auditor.syntax.nodes import Node, Scalar, maps_of, scalars_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_text

_ID = re.compile(r"[^\s_]*_\S*")  # the game shows any other text as it is, which is often meant
_FORMS = ("", "_other", "_MALE")  # the plain text, one with plurals, one by gender
_GLOBE_KEYS = ("alert", "alertDescription", "markerName")  # not shown for the later stage of a battle


def _can_be_had(audit: Audit, entry: Entry) -> bool:
    return all(topic.text in audit.ruleset.entries("research") for topic in scalars_of(entry.get("requires")))


def _is_traded(audit: Audit, item: Entry) -> bool:
    if sure_integer(item, "battleType") == BattleType.CORPSE:
        return False  # the stores get the armor's `corpseGeo` in its place
    return bool(
        sure_integer(item, "costBuy") or (sure_integer(item, "costSell") and as_bool(item.get("recover")) is not False)
    )


def _is_researched(audit: Audit, topic: Entry) -> bool:
    item = as_text(topic.get("neededItem")) or topic.id
    if as_bool(topic.get("needItem")) and item not in audit.ruleset.entries("items"):
        return False
    return bool(sure_integer(topic, "cost")) and all(
        name.text != topic.id for name in scalars_of(topic.get("dependencies"))
    )


# The sections whose ids the game shows, each with the test of whether a player comes across an entry.
_SHOWN: dict[str, Callable[[Audit, Entry], bool]] = {
    "items": _is_traded,
    "research": _is_researched,
    "ufopaedia": is_listed,
    "armors": lambda audit, armor: not lacks(armor, "storeItem"),
    "itemCategories": lambda audit, category: not as_bool(category.get("hidden")) and lacks(category, "replaceBy"),
    "regions": lambda audit, region: not lacks(region, "areas"),
    **dict.fromkeys(("manufacture", "manufactureShortcut", "facilities", "crafts", "craftWeapons"), _can_be_had),
    **dict.fromkeys(("soldiers", "soldierTransformation", "commendations", "events"), _can_be_had),
    **dict.fromkeys(("countries", "extraGlobeLabels"), _can_be_had),
}


@rule("missing-english-text", Needs.OTHER_FILES)
def missing_english_text(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    if ruleset.missing_master or any(document.broken for document in language_documents(ruleset, ENGLISH)):
        return
    texts = strings(ruleset)
    reported = set()
    for node, name, entry in _shown_texts(audit, texts) if texts else ():
        if name in reported or not audit.shows(node) or not _ID.fullmatch(name) or ruleset.might_mention(name):
            continue
        shown = entry is None or entry.section not in _SHOWN or _SHOWN[entry.section](audit, entry)
        if shown and not any(name + form in texts for form in _FORMS):
            reported.add(name)
            where = " in the New Battle screen" if entry and entry.section == "terrains" else ""
            message = f"`{name}` has no English text, so the player sees this id{where}."
            yield Problem(node, message, entry=entry)


def _shown_texts(audit: Audit, texts: dict[str, str]) -> Iterator[tuple[Node, str, Entry | None]]:
    for section in _SHOWN:
        for entry in audit.ruleset.entries(section).values():
            if entry.id not in texts and not (section == "ufopaedia" and _has_title(entry)):
                yield entry.names[0], entry.id, entry
    yield from ((terrain.names[0], f"MAP_{terrain.id}", terrain) for terrain in _offered_terrains(audit))
    stages = {as_text(deployment.get("nextStage")) for deployment in audit.ruleset.entries("alienDeployments").values()}
    for use in audit.references:
        if use.key in _GLOBE_KEYS and use.entry and use.entry.id in stages:
            continue
        name = use.node
        is_text = use.shape.schema["x-refers-to"] == "strings"
        if is_text and isinstance(name, Scalar) and name.text not in texts:
            yield next(filter(audit.shows, use.places), name), name.text, use.entry


def _offered_terrains(audit: Audit) -> Iterable[Entry]:
    """The New Battle screen offers those of the globe, and those of a deployment that has more than one."""
    textures = audit.battles.globe.textures.values()
    choices = (choice for texture in textures for choice in maps_of(texture.get("terrain")))
    names = [name for choice in choices if (name := name_at(choice, "name"))]
    for deployment in audit.ruleset.entries("alienDeployments").values():
        own = scalars_of(deployment.get("terrains"))
        if len({name.text for name in own}) > 1 and not flag(deployment, "isHidden"):
            names += own
    return find_all(audit.ruleset, "terrains", names)


def _has_title(article: Entry) -> bool:
    return any(block.get("title") for block in (article.merged, *maps_of(article.get("pages"))[:1]))

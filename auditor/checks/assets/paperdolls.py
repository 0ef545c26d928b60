"""The pictures that an armor names: its sprite sheet, and its inventory picture or layers."""

from collections.abc import Iterator

from auditor.assets.name_lists import genders
from auditor.checks.assets.art import graphics, has_graphics, name_lists
from auditor.checks.assets.drawn import layers_of
from auditor.checks.assets.wearers import soldiers_in, sure_looks, wearers
from auditor.checks.geoscape.articles import listed_articles
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import Needs, rule
from auditor.model.reading import as_name
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_all, flag, lacks, name_at
from auditor.syntax.nodes import Scalar, pairs_of, scalars_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_text
from auditor.words import listed

_LAYER_KEYS = ("layersDefinition", "layersDefaultPrefix")
_FOR_ALL = (".SPK", "")  # what the game tries after `spriteInv` if there is no picture for a gender and look
_ARMOR_ARTICLE = 5
_ON_SIGHT = "the game crashes when a wearer comes into sight"
_IN_INVENTORY = "the game crashes when it opens the inventory of"


@rule("missing-armor-picture", Needs.OTHER_FILES)
def missing_armor_picture(audit: Audit) -> Iterator[Problem]:
    if not has_graphics(audit):
        return
    seen_layers = set()
    for armor in audit.ruleset.entries("armors").values():
        yield from _missing_sheet(audit, armor)
        if not _is_layered(armor):
            yield from _missing_inventory_picture(audit, armor)
        elif audit.ruleset.complete and any(audit.shows(armor.place(key)) for key in _LAYER_KEYS):
            prefixes = ((key.text, as_text(prefix)) for key, prefix in pairs_of(armor.get("layersSpecificPrefix")))
            layers = armor.get("layersDefinition"), as_text(armor.get("layersDefaultPrefix")), *prefixes
            if layers not in seen_layers:
                seen_layers.add(layers)
                yield from _missing_layers(audit, armor)


def _is_layered(armor: Entry) -> bool:
    return bool(as_name(armor.get("layersDefaultPrefix")))


def _missing_sheet(audit: Audit, armor: Entry) -> Iterator[Problem]:
    name, is_worn = name_at(armor, "spriteSheet"), armor in wearers(audit)
    if name is None:
        if armor.whole and is_worn and lacks(armor, "spriteSheet"):
            message = f"`{armor.id}` has no `spriteSheet`, so {_ON_SIGHT}."
            yield _not_set(armor, wearers(audit)[armor][0], message, "spriteSheet")
    elif audit.shows(name) and name.text not in graphics(audit).sets and not audit.ruleset.might_mention(name.text):
        yield Problem(name, _undeclared(audit, "spriteSheet", name, _ON_SIGHT), armor)


def _missing_inventory_picture(audit: Audit, armor: Entry) -> Iterator[Problem]:
    """`InventoryState::init`. Only soldiers need one."""
    name = name_at(armor, "spriteInv")
    soldiers = soldiers_in(audit, armor) if flag(armor, "allowInv", default=True) else []
    if name is None:
        if armor.whole and soldiers and lacks(armor, "spriteInv"):
            message = f"`{armor.id}` has no `spriteInv`, so {_IN_INVENTORY} a `{soldiers[0].id}` who wears it."
            yield _not_set(armor, soldiers[0], message, "spriteInv", *_LAYER_KEYS)
    elif not audit.shows(name) or _has_picture(audit, name.text, *_FOR_ALL):
        return
    elif not _has_picture(audit, name.text, "M0.SPK", "F0.SPK"):
        outcome = f"{_IN_INVENTORY} a soldier who wears it" if soldiers else "the inventory shows no picture"
        message = _undeclared(audit, "spriteInv", name, outcome)
        yield Problem(name, message, armor, effect="crashes" if soldiers else "misbehaves")
    elif soldiers:
        wanted = {
            f"{gender}{look}.SPK": soldier for (gender, look), soldier in sorted(sure_looks(audit, armor).items())
        }
        if absent := [ending for ending in wanted if not _has_picture(audit, name.text, ending)]:
            pictures = listed(name.text + ending for ending in absent)
            message = f"Without {pictures}, {_IN_INVENTORY} a `{wanted[absent[0]].id}` of that gender and look."
            yield Problem(name, message, armor, help=f"Add what is missing, or one `{name.text}.SPK` for everybody.")


def _not_set(armor: Entry, wearer: Entry, message: str, *keys: str) -> Problem:
    node = armor.names[-1]
    return Problem(node, message, armor, related=changed_later(node, wearer), rests_on=unset(*keys), when_met=(armor,))


def _has_picture(audit: Audit, name: str, *endings: str) -> bool:
    tried = [name + ending for ending in endings]
    return any(map(graphics(audit).has_inventory_picture, tried)) or any(map(audit.ruleset.might_mention, tried))


def _undeclared(audit: Audit, key: str, name: Scalar, outcome: str) -> str:
    if name.text in audit.ruleset.entries("extraSprites"):
        kinds = ("a single image", "a set") if key == "spriteSheet" else ("a set", "a single image")
        return f"`{key}` names `{name.text}`, which is {kinds[0]} and not {kinds[1]}, so {outcome}."
    hint = audit.ruleset.speller("extraSprites").did_you_mean(name.text)
    return f"`{key}` names `{name.text}`, which is not in `extraSprites`, so {outcome}.{hint}"


def _missing_layers(audit: Audit, armor: Entry) -> Iterator[Problem]:
    images = graphics(audit).images
    if missing := {name: layer for name, layer in layers_of(armor) if name not in images}:
        name, layer = next(iter(missing.items()))
        more = f", nor {len(missing) - 1} more" if len(missing) > 1 else ""
        lack = f"`extraSprites` does not have `{name}`{more}, which `{armor.id}` draws as a layer"
        related = ((armor.place("layersDefaultPrefix"), "the prefix is set here"),)
        yield Problem(layer, f"{lack}, so {_IN_INVENTORY} such a wearer.", armor, related=related)


@rule("armor-article-without-picture", Needs.OTHER_FILES, rests_on=unset("image_id"))
def armor_article_without_picture(audit: Audit) -> Iterator[Problem]:
    for article, kind in listed_articles(audit) if has_graphics(audit) else ():
        armor = audit.ruleset.entries("armors").get(article.id)
        if kind != _ARMOR_ARTICLE or not lacks(article, "image_id") or not armor or not armor.whole:
            continue
        name = as_name(armor.get("spriteInv")) or ""
        if not _is_layered(armor) and not (name and _has_picture(audit, name, "M0.SPK", *_FOR_ALL)):
            lack = f"there is no `{name}M0.SPK` or `{name}.SPK`" if name else "its armor has no `spriteInv`"
            message = f"`{article.id}` has no `image_id` and {lack}, so the game crashes when the article is opened."
            related = ((armor.place("spriteInv"), "the armor"),)
            yield Problem(article.names[-1], message, article, related=related)


@rule("incomplete-layers", Needs.OTHER_FILES, rests_on=unset("layersDefinition"))
def incomplete_layers(audit: Audit) -> Iterator[Problem]:
    for armor in audit.ruleset.entries("armors").values():
        if armor.whole and as_name(armor.get("layersDefaultPrefix")):
            missing = [f"`{look}`" for look in _fallback_looks(audit, armor) if not armor.get("layersDefinition", look)]
            if missing:
                lack = f"`{armor.id}` is drawn in layers, but `layersDefinition` has no {' or '.join(missing)}"
                yield Problem(
                    key_or_name(armor, "layersDefaultPrefix"), f"{lack}, so {_IN_INVENTORY} such a wearer.", armor
                )


def _fallback_looks(audit: Audit, armor: Entry) -> list[str]:
    """The looks on which the game falls back, for the genders that can wear the armor."""
    soldiers = audit.ruleset.entries("soldiers")
    possible: set[str] = set()
    for soldier in find_all(audit.ruleset, "soldiers", scalars_of(armor.get("units"))) or soldiers.values():
        looks = name_lists(audit).looks(soldier)
        possible.update([gender for gender, _ in looks] if looks else genders(soldier, None))
    return [f"{gender}0" for gender in "MF" if gender in possible or not soldiers]

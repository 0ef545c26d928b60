"""The pictures that an armor names: its sprite sheet, and its inventory picture or layers."""

from collections.abc import Iterator
from itertools import zip_longest

from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.model.reading import as_name
from auditor.ruleset.merged import Entry, Ruleset
from auditor.syntax.nodes import Map, Scalar, items_of, pairs_of, scalars_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int, as_text

_LAYER_KEYS = ("layersDefinition", "layersDefaultPrefix")
_SHEET_ENDINGS = ("",)
_INVENTORY_ENDINGS = ("", ".SPK", "M0.SPK", "F0.SPK")  # what the game tries after `spriteInv`
_LOADED_FOLDERS = ("UNITS", "UFOGRAPH")  # the game loads every picture in these without `extraSprites`


def _known_pictures(ruleset: Ruleset) -> set[str]:
    """What `extraSprites` declares, and what the original game supplies, judging by what a base game uses."""
    names = set(ruleset.entries("extraSprites"))
    base_games = {mod.id for mod in ruleset.mods if mod.setting("loadResources")}
    for definition in ruleset.loaded["armors"]:
        if definition.source.mod in base_games:
            names.update(as_text(definition.get(key)) or "" for key in ("spriteSheet", "spriteInv"))
    for mod in ruleset.mods:
        paths = (name.upper().partition("/") for name in mod.files.names())
        names.update(name for folder, _, name in paths if folder in _LOADED_FOLDERS)
    return names


@rule("missing-armor-picture")
def missing_armor_picture(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    if ruleset.missing_master or not ruleset.entries("extraSprites"):
        return
    known = _known_pictures(ruleset)
    seen: set[tuple[object, ...]] = set()
    for armor in ruleset.entries("armors").values():
        layered = bool(as_name(armor.get("layersDefaultPrefix")))
        wanted = {"spriteSheet": _SHEET_ENDINGS} | ({} if layered else {"spriteInv": _INVENTORY_ENDINGS})
        for key, endings in wanted.items():
            node, name = armor.place(key), as_name(armor.get(key))
            tried = [name + ending for ending in endings] if name else []
            if name and known.isdisjoint(tried) and audit.shows(node) and not any(map(ruleset.might_mention, tried)):
                hint = ruleset.speller("extraSprites").did_you_mean(name)
                yield Problem(node, f"`{key}` names `{name}`, which is not in `extraSprites`.{hint}", armor)
        if layered and ruleset.complete and any(audit.shows(armor.place(key)) for key in _LAYER_KEYS):
            yield from _missing_layers(armor, known, seen)


def _missing_layers(armor: Entry, known: set[str], seen: set[tuple[object, ...]]) -> Iterator[Problem]:
    default, looks = as_text(armor.get("layersDefaultPrefix")), armor.get("layersDefinition")
    specific = {as_int(key): as_text(prefix) for key, prefix in pairs_of(armor.get("layersSpecificPrefix"))}
    identity = (looks, default, *specific.items())
    if identity in seen or not isinstance(looks, Map):
        return
    seen.add(identity)
    # A large mod has some hundred thousand layers, but the looks of one armor share most of theirs.
    lists = [items_of(layers) for layers in looks.by_key.values()]
    missing: dict[str, Scalar] = {}
    for index, column in enumerate(zip_longest(*lists)):
        for text, layer in {layer.text: layer for layer in column if type(layer) is Scalar}.items():
            if text and (name := f"{specific.get(index, default)}__{index}__{text}") not in known:
                missing[name] = layer
    if missing:
        name, layer = next(iter(missing.items()))
        more = f", nor {len(missing) - 1} more" if len(missing) > 1 else ""
        message = f"`extraSprites` does not have `{name}`{more}, which `{armor.id}` draws as a layer."
        related = ((armor.place("layersDefaultPrefix"), "the prefix is set here"),)
        yield Problem(layer, message, entry=armor, related=related)


@rule("incomplete-layers")
def incomplete_layers(audit: Audit) -> Iterator[Problem]:
    for armor in audit.ruleset.entries("armors").values():
        if armor.whole and as_name(armor.get("layersDefaultPrefix")):
            missing = [f"`{look}`" for look in _fallback_looks(audit, armor) if not armor.get("layersDefinition", look)]
            if missing:
                message = f"`{armor.id}` is drawn in layers, but `layersDefinition` has no {' or '.join(missing)}."
                yield Problem(key_or_name(armor, "layersDefaultPrefix"), message, entry=armor)


def _fallback_looks(audit: Audit, armor: Entry) -> list[str]:
    """The looks on which the game falls back, for the genders that can wear the armor."""
    soldiers = audit.ruleset.entries("soldiers")
    named = [soldiers[name.text] for name in scalars_of(armor.get("units")) if name.text in soldiers]
    women = {as_int(soldier.get("femaleFrequency")) for soldier in named or soldiers.values()}
    return [look for look, never in (("M0", 100), ("F0", 0)) if women != {never}]

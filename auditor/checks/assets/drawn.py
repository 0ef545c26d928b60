"""Which entries of `extraSprites` the game ever asks for. It never opens the files of the others."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from auditor.assets.engine_files import BASE_GAMES
from auditor.lint.audit import Audit, fact
from auditor.ruleset.marked import Marked, merged_values
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Scalar, items_of, pairs_of
from auditor.syntax.scalars import as_int, as_text

# The names that stand in the engine's source, and that no base game declares.
_ASKED_BY_THE_ENGINE = re.compile(
    r"(?:ALT\w+|BACK\d\d|\w+BORD2?|TAC0[01]|ICONS|GRAPHS?|BASEBITS|INTICON|TEXTURE|SCANG|INTERWIN|SPICONS|CURSOR|SMOKE"
    r"|HIT|X1|MEDIBITS|DETBLOB|BLANKS|BREATH-1|BIGOBS|FLOOROB|HANDOB)\.(?:SCR|SPK|BDY|PCK|DAT)"
    r"|\w*Indicator|Flag\d+|.*-InfoButton|AlienInventory2?|AvatarBackground|Commendations|CommendationDecorations"
    r"|Custom(?:Armor|Item)Previews|GlobeMarkers|Inv(?:Copy|Paste)\w*|KneelButton|Pathfinding|(?:Underwater)?Projectiles"
    r"|TFTDReserve|TinyRanks|Touch|oxceLinks(?:Inv)?"
)
_OPTIONAL_IMAGES = {
    "items": ("medikitBackground",),
    "enviroEffects": ("inventoryShockIndicator", "mapShockIndicator"),
    "armors": ("spriteSheet", "spriteInv"),
}
_LOOK = re.compile(r"[MF]\d+\.SPK\Z")


def is_drawn(audit: Audit, name: str) -> bool:
    if _ASKED_BY_THE_ENGINE.fullmatch(name) or not audit.ruleset.complete:
        return True
    if not _named(audit).isdisjoint((name, name.removesuffix(".SPK"), _LOOK.sub("", name))):
        return True
    in_base_game = audit.ruleset.entries("extraSprites")[name].definitions[0].source.mod in BASE_GAMES
    return in_base_game or ("__" in name and name in _all_layers(audit))


@fact
def image_uses(audit: Audit) -> list[Marked]:
    return merged_values(audit.ruleset, "x-image")


@fact
def _named(audit: Audit) -> set[str | None]:
    names = {as_text(use.node) for use in image_uses(audit)}
    for section, keys in _OPTIONAL_IMAGES.items():
        names.update(as_text(entry.get(key)) for entry in audit.ruleset.entries(section).values() for key in keys)
    return names


@fact
def _all_layers(audit: Audit) -> set[str]:
    return {name for armor in audit.ruleset.entries("armors").values() for name, _ in layers_of(armor)}


def layers_of(armor: Entry) -> Iterator[tuple[str, Scalar]]:
    """`Armor::afterLoad`: the name of each image that the armor draws as a layer, with a place that calls for it."""
    default, looks = as_text(armor.get("layersDefaultPrefix")), armor.get("layersDefinition")
    if not default or not isinstance(looks, Map):
        return
    specific = {as_int(key): as_text(prefix) for key, prefix in pairs_of(armor.get("layersSpecificPrefix"))}
    # A large mod has some hundred thousand layers, but the looks of one armor share most of theirs.
    for index, column in enumerate(zip_longest(*map(items_of, looks.by_key.values()))):
        for text, layer in {layer.text: layer for layer in column if type(layer) is Scalar}.items():
            if text:
                yield f"{specific.get(index, default)}__{index}__{text}", layer

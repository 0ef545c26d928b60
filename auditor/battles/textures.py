"""The textures of the globe, which choose the terrain of a battle and the deployment of a site."""

from dataclasses import dataclass

from auditor.assets.land import Land
from auditor.model.globe import Globe
from auditor.model.monthly import drawn
from auditor.ruleset.reading import blocks_with, integer, name_at
from auditor.syntax.nodes import Map, Node, Scalar, pairs_of
from auditor.syntax.scalars import as_bool


@dataclass(frozen=True, eq=False)
class Texture:
    id: int
    keys: dict[str, Node]
    is_land: bool  # where the polygons are not at hand: whether one of them could have it

    @property
    def is_fake_water(self) -> bool:
        return bool(as_bool(self.keys.get("fakeUnderwater")))

    @property
    def deployments(self) -> list[Scalar]:
        """A lone deployment is taken whatever its weight."""
        weights = self.keys.get("deployments")
        return [pairs_of(weights)[0][0]] if len(pairs_of(weights)) == 1 else drawn(weights)

    def choices(self, key: str = "terrain") -> list[Map]:
        """The entries under `terrain` or `baseTerrain` that can be picked."""
        return [choice for choice in blocks_with("name", self.keys.get(key)) if integer(choice, "weight", 1) > 0]

    def terrains(self, key: str = "terrain") -> list[Scalar]:
        return [name for choice in self.choices(key) if (name := name_at(choice, "name"))]


def read_textures(globe: Globe, land: Land | None) -> dict[int, Texture]:
    textures = {}
    for number, keys in globe.textures.items():
        has_polygon = number in land.textures if land else number >= 0
        textures[number] = Texture(number, keys, has_polygon and not as_bool(keys.get("isOcean")))
    return textures

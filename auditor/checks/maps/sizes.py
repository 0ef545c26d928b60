"""Maps that do not fit: their block, their own heading, or the height of a battle."""

from collections.abc import Iterator

from auditor.assets.map_files import FLOOR, MapFile
from auditor.assets.terrain_files import map_path
from auditor.battles.stages import Battle
from auditor.battles.terrains import TILES_PER_SQUARE, item_positions
from auditor.checks.maps.blocks_in_use import Layout, UsedBlock, blocks_in_use, map_place, once_for_each_file, tallest
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, part_of, rule
from auditor.ruleset.reading import integers, is_known, sure_integer
from auditor.syntax.problems import Problem
from auditor.words import counted


@rule("wrong-map-size", Needs.OTHER_FILES)
def wrong_map_size(audit: Audit) -> Iterator[Problem]:
    for used in blocks_in_use(audit):
        file = used.map
        width, length = (sure_integer(used.block.node, key, TILES_PER_SQUARE) for key in ("width", "length"))
        if file and file.height and None not in (width, length) and (file.width, file.length) != (width, length):
            message = (
                f"`{map_path(used.name)}` has a width of {file.width} and a length of {file.length}, but its block has "
                f"{width} and {length}. The game crashes when it puts the block on a map."
            )
            yield Problem(used.place, message, used.terrain.entry, related=map_place(audit, used))


@rule("damaged-map", Needs.OTHER_FILES)
def damaged_map(audit: Audit) -> Iterator[Problem]:
    for used in once_for_each_file(audit, list(blocks_in_use(audit))):
        file = used.map
        if file is None or (file.height and file.positions_written == file.positions):
            continue
        name, related = f"`{map_path(used.name)}`", map_place(audit, used)
        crash = "The game crashes when it puts the block on a map."
        counts = f"holds {counted(file.positions_written, 'position')}, where its heading promises {file.positions:,}"
        if not file.height:
            message = f"{name} does not begin with the size of a map. {crash}"
            yield Problem(used.place, message, used.terrain.entry, related=related)
        elif file.positions_written > file.positions:
            yield Problem(used.place, f"{name} {counts}. {crash}", used.terrain.entry, related=related)
        else:
            message = f"{name} is cut off: it {counts}. The game leaves the lowest ones empty."
            yield Problem(used.place, message, used.terrain.entry, related=related, effect="misbehaves")


@rule("map-too-tall", Needs.OTHER_FILES)
def map_too_tall(audit: Audit) -> Iterator[Problem]:
    for layout in blocks_in_use(audit).layouts:
        ground = tallest(layout.on_the_ground)
        raised = {command: _highest_floor(landing.zones) for command, landing in layout.landings.items()}
        for battle in layout.battles:
            levels = audit.battles.maps.height(layout.battlefield.script, battle)
            if levels <= 0 or not is_known(battle.deployment, "height"):
                continue
            if ground and ground.height > levels:
                yield _too_tall(audit, layout, battle, levels, ground)
            for command, (floor, zone) in raised.items():
                hull = layout.landings[command].hulls[battle].tallest
                if hull and hull.height > levels:
                    yield _too_tall(audit, layout, battle, levels, hull)
                elif hull and zone and not command.levels and floor + hull.height > levels:
                    yield _lifted_out(audit, battle, levels, hull, zone, floor)


def _highest_floor(zones: list[UsedBlock]) -> tuple[int, UsedBlock | None]:
    """The game sets a hull on the highest floor that it finds at the north-west corner."""
    highest: tuple[int, UsedBlock | None] = 0, None
    for zone in zones:
        if zone.map and (level := _corner_floor(zone.map)) > highest[0]:
            highest = level, zone
    return highest


def _corner_floor(file: MapFile) -> int:
    return max((level for level in range(file.height) if (parts := file.at(0, 0, level)) and parts[FLOOR]), default=0)


def _too_tall(audit: Audit, layout: Layout, battle: Battle, levels: int, used: UsedBlock) -> Problem:
    deployment, owner = battle.deployment, used.terrain.entry
    fault = f"`{map_path(used.name)}` has {counted(used.height, 'level')}"
    message = (
        f"{fault}, but a battle of `{deployment.id}` has only {levels}. "
        f"The game crashes when it puts that block of `{owner.id}` on the map."
    )
    related = ((used.place, "the block"), *map_place(audit, used))
    met = deployment, layout.battlefield.terrain.entry, owner
    return Problem(deployment.place("height"), message, deployment, related=related, cause=fault, when_met=met)


def _lifted_out(audit: Audit, battle: Battle, levels: int, hull: UsedBlock, zone: UsedBlock, floor: int) -> Problem:
    vessel = hull.terrain.entry
    message = (
        f"`{zone.name}`'s north-west corner has a floor on level {floor}, where the game sets `{vessel.id}` down. "
        f"With its {counted(hull.height, 'level')} that rises above the {levels} of `{battle.deployment.id}`, and "
        "the game crashes as the battle begins."
    )
    related = (*map_place(audit, zone), (hull.place, "the hull"), (battle.deployment.place("height"), "the height"))
    advice = "Take the upper floor from that corner of the landing zone, or raise the deployment's `height`."
    met = battle.deployment, zone.terrain.entry, vessel
    return Problem(zone.place, message, zone.terrain.entry, help=advice, related=related, when_met=met)


@part_of("bad-map-item", Needs.OTHER_FILES)
def item_above_block(audit: Audit) -> Iterator[Problem]:
    """The block's own `height` does not matter, as the game takes it from the file."""
    for used in blocks_in_use(audit):
        for position in item_positions(used.block.node):
            level = (*integers(position), 0, 0, 0)[2]
            if 0 < used.height <= level:
                message = (
                    f"An item lies on level {level}, but `{map_path(used.name)}` has only {used.height}, counted "
                    "from 0. The game crashes when it puts the block on a map."
                )
                yield Problem(position, message, used.terrain.entry, related=map_place(audit, used))

"""Route nodes that lie nowhere, or lead nowhere."""

from collections.abc import Iterator

from auditor.assets.map_files import SCOUT_RANK
from auditor.assets.terrain_files import routes_path
from auditor.checks.maps.blocks_in_use import UsedBlock, blocks_in_use, map_place, once_for_each_file, routes_place
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, rule
from auditor.syntax.problems import Problem


@fact
def _blocks_with_routes(audit: Audit) -> list[UsedBlock]:
    return once_for_each_file(audit, [used for used in blocks_in_use(audit) if used.needs_routes and used.routes])


@rule("route-node-outside-block", Needs.OTHER_FILES)
def route_node_outside_block(audit: Audit) -> Iterator[Problem]:
    for used in _blocks_with_routes(audit):
        file, nodes = used.map, used.routes or []
        if not file or not file.height:
            continue
        if outside := [number for number, node in enumerate(nodes) if not node.lies_in(file)]:
            first = nodes[outside[0]]
            spot = f"x {first.x}, y {first.y}, {first.below_top} below the top"
            more = f" and {len(outside) - 1} more" if outside[1:] else ""
            message = (
                f"Node {outside[0]} of `{routes_path(used.name)}` lies at {spot}, outside its map of {file.width} by "
                f"{file.length} by {file.height}. The game drops it{more}."
            )
            related = *routes_place(audit, used), *map_place(audit, used)
            yield Problem(used.place, message, used.terrain.entry, related=related)


@rule("broken-route-link", Needs.OTHER_FILES)
def broken_route_link(audit: Audit) -> Iterator[Problem]:
    for used in _blocks_with_routes(audit):
        nodes = used.routes or []
        for number, node in enumerate(nodes):
            # From the node of a scout a unit walks to any other, and follows no link.
            if node.rank == SCOUT_RANK or max(node.links, default=0) < len(nodes):
                continue
            if used.map is None or node.lies_in(used.map):
                message = (
                    f"Node {number} of `{routes_path(used.name)}` leads to node {max(node.links)}, but the file has "
                    f"only {len(nodes)}. Where few nodes follow it in a battle, the game crashes as a unit patrols "
                    "from there."
                )
                yield Problem(used.place, message, used.terrain.entry, related=routes_place(audit, used))
                break

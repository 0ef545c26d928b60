"""The shapes of units, which are numbers in `LOFTEMPS.DAT`."""

from collections.abc import Iterator

from auditor.assets.terrain_files import LOFT_PATHS, count_lofts
from auditor.checks.maps.blocks_in_use import file_places
from auditor.checks.units.corpses import shapes_of
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.ruleset.reading import placed_integers
from auditor.syntax.problems import Problem


@rule("unknown-loftemps", Needs.OTHER_FILES)
def unknown_loftemps(audit: Audit) -> Iterator[Problem]:
    count = count_lofts(audit.ruleset, audit.presence)
    if count is None:
        return
    fault = f"`LOFTEMPS.DAT` has only {count} shapes, counted from 0"
    for armor in audit.ruleset.entries("armors").values():
        for shape, place in placed_integers(shapes_of(armor)):
            if shape >= count:
                related = file_places(audit, *LOFT_PATHS)
                yield Problem(
                    place, f"`{armor.id}` has the shape {shape}, but {fault}.", armor, related=related, cause=fault
                )

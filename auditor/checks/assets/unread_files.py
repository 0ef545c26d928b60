"""Pictures, sounds, maps and the like that are there, but that we cannot read."""

from auditor.checks.assets.art import contents
from auditor.checks.assets.named_files import named_files
from auditor.checks.maps.blocks_in_use import blocks_in_use
from auditor.checks.maps.tiles_in_use import tile_sets_in_use
from auditor.limits import LimitError
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, part_of, pick
from auditor.syntax.parse import place_of
from auditor.syntax.problems import Problem


@part_of("limit-exceeded", Needs.OTHER_FILES)
def files_past_a_limit(audit: Audit) -> list[Problem]:
    return pick("limit-exceeded", _unread(audit))


@part_of("unreadable-file", Needs.OTHER_FILES)
def unreadable_files(audit: Audit) -> list[Problem]:
    return pick("unreadable-file", _unread(audit))


@fact
def _unread(audit: Audit) -> list[Problem]:
    """Other rules may not have asked for every file yet. None is read twice."""
    for named in named_files(audit):
        contents(audit).flaw(named.path, named.kind)
    in_use = blocks_in_use(audit)
    for used in in_use:
        in_use.files.map(used.name)
        in_use.files.routes(used.name)
    for used_set in tile_sets_in_use(audit):
        in_use.files.frames(used_set.tile_set.name)
    return [
        Problem(
            place_of(file), str(error), rule="limit-exceeded" if isinstance(error, LimitError) else "unreadable-file"
        )
        for file, error in audit.presence.unread.items()
    ]

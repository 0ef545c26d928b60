"""Frames that facilities and medals need, beyond the one index that a ruleset gives."""

from collections.abc import Iterator

from auditor.battles.facilities import BASE_SQUARES, facility_shape
from auditor.checks.assets.art import frames, graphics, has_graphics
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import flag, integer, sure_integer, whole_entries
from auditor.syntax.nodes import items_of, pairs_of
from auditor.syntax.problems import Problem, unset
from auditor.words import listed

_BASE = "BASEBITS.PCK"
_MEDALS, _RIBBONS = "Commendations", "CommendationDecorations"
_IN_DIARY = "so the game crashes when a soldier's diary shows"


@rule("facility-without-picture", Needs.OTHER_FILES)
def facility_without_picture(audit: Audit) -> Iterator[Problem]:
    """`BaseView::draw` takes a frame for each square, and others for the outline while it is being built."""
    for facility in whole_entries(audit.ruleset, "facilities") if has_graphics(audit) else ():
        sides = facility_shape(facility)
        if any(map(audit.shows, facility.names)) and all(0 < side <= BASE_SQUARES for side in sides):
            squares = sides[0] * sides[1]
            finished = dict.fromkeys(range(squares), "one of its squares")
            is_built = integer(facility, "buildTime") > 0 and not flag(facility, "lift")
            outline = [3] if squares == 1 else range(squares, 2 * squares)
            unfinished = dict.fromkeys(outline if is_built else (), "the time in which it is built")
            yield from _facility_lacks(audit, facility, "spriteShape", finished | unfinished)
            if squares == 1 or flag(facility, "spriteEnabled"):
                yield from _facility_lacks(audit, facility, "spriteFacility", finished)


def _facility_lacks(audit: Audit, facility: Entry, key: str, uses: dict[int, str]) -> Iterator[Problem]:
    """`uses` says what each frame is for, by how far it lies after the key's index."""
    index, node = sure_integer(facility, key, -1), facility.place(key)
    crash = "so the game crashes when it shows a base with it"
    if index == -1:
        yield Problem(node, f"`{facility.id}` has no `{key}`, {crash}.", facility, rests_on=unset(key))
    elif index is not None and not frames(audit).is_shared(_BASE, index):
        lost = [shift for shift in uses if frames(audit).lacks(_BASE, audit.ruleset.mod_of(node), index + shift)]
        if lost and 0 not in lost:  # `missing-sprite` has that one
            lack = f"`{_BASE}` has no frame {index + lost[0]}, which `{facility.id}` needs for {uses[lost[0]]}"
            yield Problem(node, f"{lack}, {crash}.", facility)


@rule("medal-without-picture", Needs.OTHER_FILES)
def medal_without_picture(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    medals = [medal for medal in whole_entries(ruleset, "commendations") if audit.shows(medal.names[-1])]
    if not medals or not has_graphics(audit) or ruleset.might_mention(_MEDALS) or ruleset.might_mention(_RIBBONS):
        return
    if absent := [name for name in (_MEDALS, _RIBBONS) if name not in graphics(audit).sets]:
        message = f"`{medals[0].id}` is a medal, but `extraSprites` lacks {listed(absent)}, {_IN_DIARY} the medals."
        yield Problem(medals[0].names[-1], message, medals[0], when_met=())
        return
    for medal in medals:
        sprite = sure_integer(medal, "sprite")
        levels = max((len(items_of(steps)) for _, steps in pairs_of(medal.get("criteria"))), default=0)
        if sprite is not None and sprite not in frames(audit).filled(_MEDALS):
            message = f"`{_MEDALS}` has no frame {sprite} for `{medal.id}`, {_IN_DIARY} it."
            yield Problem(medal.place("sprite"), message, medal, rests_on=unset("sprite"))
        elif (level := frames(audit).filled(_RIBBONS).first_gap(range(1, levels))) is not None:
            message = f"`{_RIBBONS}` has no frame {level} for step {level + 1} of `{medal.id}`, {_IN_DIARY} it."
            yield Problem(medal.key("criteria") or medal.names[-1], message, medal, cause=f"`{_RIBBONS}` is too short")

"""The sprite sheets from which units are drawn."""

from collections.abc import Iterator

from auditor.assets.routines import Pose, Wearers, poses
from auditor.assets.tile_sets import frames_written
from auditor.checks.assets.art import graphics, has_graphics
from auditor.checks.assets.wearers import sure_looks, wearers
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import integer, integers, name_at, sure_integer
from auditor.syntax.nodes import Node, Scalar
from auditor.syntax.parse import place_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int

_STEP_COST = 4  # in time units, on the easiest ground
_KEYS = ("drawingRoutine", "deathFrames", "movementType", "forcedTorso", "size")


@rule("missing-unit-frames", Needs.OTHER_FILES)
def missing_unit_frames(audit: Audit) -> Iterator[Problem]:
    for armor in wearers(audit) if has_graphics(audit) else ():
        name = name_at(armor, "spriteSheet")
        if name and name.text in graphics(audit).sets and _can_be_judged(audit, armor, name):
            sheet = graphics(audit).sheet(name.text)
            for pose in poses(armor.merged, _wearers(audit, armor)):
                if (gap := sheet.first_gap(pose.frames)) is not None:
                    yield _lacking_frame(audit, armor, name, pose, gap)
                    break
            else:
                yield from _blank_frames(audit, armor, name)


def _blank_frames(audit: Audit, armor: Entry, sheet: Scalar) -> Iterator[Problem]:
    """`SurfaceSet::loadPck` makes every frame that the TAB counts, whether or not the PCK has pixels for it."""
    path = f"UNITS/{sheet.text}"
    file, indexed = audit.presence.readable(path), graphics(audit).frames_in_tab(sheet.text)
    if not (file and file.mod and indexed) or sheet.text in audit.ruleset.entries("extraSprites"):
        return
    written = indexed if (data := audit.presence.read(path)) is None else frames_written(data, indexed)
    for pose in poses(armor.merged, _wearers(audit, armor)) if written < indexed else ():
        if pose.frames and pose.frames[-1] >= written:
            message = (
                f"`{path}` is cut off: it holds {written} of its {indexed} frames, so a wearer of `{armor.id}` is "
                f"not drawn in full when it {pose.doing}."
            )
            related = ((place_of(file), "this file is cut off"),)
            yield Problem(sheet, message, armor, help="Export the sheet again.", related=related, effect="misbehaves")
            return


def _can_be_judged(audit: Audit, armor: Entry, sheet: Scalar) -> bool:
    if not armor.whole or audit.ruleset.might_mention(sheet.text):
        return False
    packs = audit.ruleset.entries("extraSprites").get(sheet.text)
    file = audit.ruleset.files.find(f"UNITS/{sheet.text[:-3]}TAB")
    places = [*armor.names, *(packs.names if packs else ()), *([place_of(file)] if file else ())]
    return any(map(audit.shows, places)) and all(sure_integer(armor, key) is not None for key in _KEYS)


def _wearers(audit: Audit, armor: Entry) -> Wearers:
    """Units other than soldiers are all men. A vehicle takes its turret from the item of its id."""
    units = [wearer for wearer in wearers(audit)[armor] if wearer.section == "units"]
    genders = {gender for gender, _ in sure_looks(audit, armor)}
    items = filter(None, (audit.ruleset.entries("items").get(unit.id) for unit in units))
    turrets = tuple(turret for item in items if (turret := integer(item, "turretType", -1)) >= 0)
    time_units = (as_int(unit.get("stats", "tu")) or 0 for unit in units)
    can_step = len(units) < len(wearers(audit)[armor]) or max(time_units) >= _STEP_COST
    return Wearers(bool(units) or "M" in genders, "F" in genders, turrets, _has_water(audit), can_step)


@fact
def _has_water(audit: Audit) -> bool:
    places = (*audit.ruleset.entries("alienDeployments").values(), *audit.ruleset.entries("terrains").values())
    return any(depth > 0 for place in places for depth in integers(place.get("depth")))


def _lacking_frame(audit: Audit, armor: Entry, sheet: Scalar, pose: Pose, gap: int) -> Problem:
    setting = armor.get(pose.key)
    if isinstance(setting, Scalar):
        need = f"`{pose.key}: {setting.text}`"
    else:
        need = f"`drawingRoutine: {integer(armor, 'drawingRoutine')}`"
    message = (
        f"`{sheet.text}` has no frame {gap}, which `{armor.id}` needs with {need}, "
        f"so the game crashes when a wearer {pose.doing}."
    )
    packs = audit.ruleset.entries("extraSprites").get(sheet.text)
    tab = audit.ruleset.files.find(f"UNITS/{sheet.text[:-3]}TAB")
    related: list[tuple[Node, str]] = [(sheet, "the sheet is named here")] if setting else []
    related += [(name, "its frames are declared here") for name in (packs.names[-1:] if packs else ())]
    related += [(place_of(tab), "this file counts its frames")] if tab and tab.mod else []
    related += [(name, "the armor is changed here") for name in armor.names[1:][-1:]]
    return Problem(setting or sheet, message, armor, related=tuple(related))

"""Every file that the rulesets name, with when the game opens it and what it does if that fails."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from auditor.assets.contents import Kind
from auditor.assets.name_lists import DELETE
from auditor.assets.packs import is_single_image, lines_of, packs
from auditor.checks.assets.art import contents
from auditor.findings import Effect
from auditor.lint.audit import Audit, fact
from auditor.ruleset.marked import merged_values, written_values
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import whole_entries
from auditor.syntax.nodes import Map, Node, Scalar, maps_of, scalars_of
from auditor.syntax.parse import place_of
from auditor.syntax.problems import OtherPlaces
from auditor.syntax.scalars import as_text

# `Mod::modResources` opens these at the start. All other `extraSprites` wait until they are first drawn.
OPENED_AT_START = (
    *("BIGOBS.PCK", "FLOOROB.PCK", "HANDOB.PCK", "UNIBORD.PCK"),
    *("GEOBORD.SCR", "ALTGEOBORD.SCR", "BACK06.SCR", "BACK07.SCR", "ALTBACK07.SCR"),
)
_FONT_FOLDER = "Language/"
_USUAL_FONTS = "Font.dat"


class Outcome(NamedTuple):
    effect: Effect
    words: str  # they go on from "so"
    at_start: bool = False


NO_START = Outcome("stops-loading", "the game does not start", at_start=True)
_NO_SOUND = Outcome("misbehaves", "the game logs an error, and plays nothing in its place", at_start=True)
_SKIPPED = Outcome("misbehaves", "the game skips it, and each later file of the folder moves down by one")
_SKIPPED_VIDEO = Outcome("misbehaves", "the game skips this video")
_WRONG_COLORS = Outcome("misbehaves", "the game shows wrong colors")


class NamedFile(NamedTuple):
    path: str
    named_at: Node
    kind: Kind
    if_absent: Outcome
    if_unusable: Outcome
    pack: Map | None = None  # the entry of `extraSprites` or `extraSounds` that names it
    set_name: str = ""  # the id of that entry
    in_folder: bool = False  # it is named only as one of a folder's files


class NamedFolder(NamedTuple):
    path: Scalar
    kind: Kind


@fact
def named_files(audit: Audit) -> list[NamedFile]:
    """Those that a finding could be shown for: the mod names the file, or brings it."""
    found = []
    listed = set()  # a folder is gone through once, however often it is named
    for named in (*_sprites(audit), *_sounds(audit), *_in_schemas(audit), *_font_pictures(audit), *_cutscenes(audit)):
        if not named.in_folder:
            found.append(named)
        elif (folder := (named.path.lower(), named.kind, audit.shows(named.named_at))) not in listed:
            listed.add(folder)
            found += [named._replace(path=path) for path in contents(audit).members(named.path, named.kind)]
    brought = [mod.files.by_lower_case for mod in audit.ruleset.mods if mod.audited]
    return [each for each in found if audit.shows(each.named_at) or any(each.path.lower() in own for own in brought)]


@fact
def named_folders(audit: Audit) -> list[NamedFolder]:
    """The folders of pictures and sounds in shown packs, each where it is first named."""
    folders: dict[tuple[str, Kind], NamedFolder] = {}
    for section, kind in (("extraSprites", Kind.PICTURE), ("extraSounds", Kind.SOUND)):
        for _, pack in packs(audit.ruleset, section):
            for line in lines_of(pack) if audit.shows(pack) and not is_single_image(pack) else ():
                if line.folder:
                    folders.setdefault((line.folder.text.lower(), kind), NamedFolder(line.folder, kind))
    return list(folders.values())


def places(audit: Audit, named: NamedFile) -> tuple[Node, OtherPlaces]:
    """Where to point for what a file holds: at the line that names it, or else at the file."""
    file = audit.ruleset.files.find(named.path)
    if file is None:
        return named.named_at, ()
    if named.in_folder or not audit.shows(named.named_at):
        return place_of(file), ((named.named_at, "named here"),)
    return named.named_at, ((place_of(file), "the file"),)


def spelling(audit: Audit, named: NamedFile) -> str:
    """The path as the mod's folders spell it."""
    file = audit.ruleset.files.find(named.path)
    return file.name if file else named.path


def _sprites(audit: Audit) -> Iterator[NamedFile]:
    for name, pack in packs(audit.ruleset, "extraSprites"):
        crash = NO_START if name in OPENED_AT_START else Outcome("crashes", f"the game crashes when it needs `{name}`")
        single = is_single_image(pack)
        for line in lines_of(pack)[: 1 if single else None]:
            if isinstance(line.path, Scalar) and line.path.text:
                is_folder = bool(line.folder) and not single
                failure = _SKIPPED if is_folder else crash
                yield NamedFile(line.path.text, line.path, Kind.PICTURE, failure, failure, pack, name, is_folder)


def _sounds(audit: Audit) -> Iterator[NamedFile]:
    for name, pack in packs(audit.ruleset, "extraSounds"):
        for line in lines_of(pack):
            if isinstance(line.path, Scalar) and line.path.text:
                is_folder = bool(line.folder)
                absence = _SKIPPED if is_folder else NO_START
                yield NamedFile(line.path.text, line.path, Kind.SOUND, absence, _NO_SOUND, pack, name, is_folder)


def _in_schemas(audit: Audit) -> Iterator[NamedFile]:
    """The keys marked `x-file`. Some are opened as each ruleset is read, and then no later one can take them back."""
    for at_once, values in ((True, written_values), (False, merged_values)):
        for use in values(audit.ruleset, "x-file"):
            facts, kind = use.shape.schema["x-file"], Kind(use.shape.schema["x-file"]["kind"])
            if not isinstance(use.node, Scalar) or not use.node.text or facts.get("at-once", False) != at_once:
                continue
            if kind == Kind.NAMES and use.node.text == DELETE:
                continue
            path = facts.get("folder", "") + use.node.text
            unusable = _WRONG_COLORS if kind == Kind.PALETTE else NO_START
            is_folder = kind == Kind.NAMES and path.endswith("/")
            yield from (NamedFile(path, node, kind, NO_START, unusable, in_folder=is_folder) for node in use.places)


def fonts_path(audit: Audit) -> str:
    name = audit.ruleset.settings.get("fontName")
    return _FONT_FOLDER + (name.text if isinstance(name, Scalar) else _USUAL_FONTS)


def _font_pictures(audit: Audit) -> Iterator[NamedFile]:
    """`Font::load`."""
    file = audit.presence.readable(fonts_path(audit))
    root = audit.ruleset.parser.document(file).root if file and file.mod else None
    for font in maps_of(root.get("fonts") if isinstance(root, Map) else None):
        for image in maps_of(font.get("images")):
            if isinstance(name := image.get("file"), Scalar):
                yield NamedFile(_FONT_FOLDER + name.text, name, Kind.PICTURE, NO_START, NO_START)


def _cutscenes(audit: Audit) -> Iterator[NamedFile]:
    for cutscene in whole_entries(audit.ruleset, "cutscenes"):
        slides = [slide.get("imagePath") or slide for slide in maps_of(cutscene.get("slideshow", "slides"))]
        yield from _sequence(audit, cutscene, slides, Kind.PICTURE)
        yield from _sequence(audit, cutscene, scalars_of(cutscene.get("videos")), Kind.VIDEO)


def _sequence(audit: Audit, cutscene: Entry, paths: Sequence[Node], kind: Kind) -> Iterator[NamedFile]:
    """`CutsceneState::init`: without the first slide or video, the game opens none of the others."""
    if not paths:
        return
    crash = Outcome("crashes", f"the game crashes when it plays `{cutscene.id}`")
    parts, later_absent = ("slides", crash) if kind == Kind.PICTURE else ("videos", _SKIPPED_VIDEO)
    unplayed = Outcome("misbehaves", f"the game shows none of the {parts} of `{cutscene.id}`")
    first = NamedFile(as_text(paths[0]) or "", paths[0], kind, unplayed, crash)
    yield first
    if first.path and not audit.presence.lacks(first.path, first.named_at):
        yield from (NamedFile(as_text(path) or "", path, kind, later_absent, crash) for path in paths[1:])

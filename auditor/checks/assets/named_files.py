"""Every file that the rulesets name, with when the game opens it and what it does if that fails."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.assets.contents import Kind
from auditor.assets.name_lists import DELETE
from auditor.assets.packs import is_single_image, lines_of, packs
from auditor.checks.assets.art import contents
from auditor.findings import Effect
from auditor.lint.audit import Audit, fact
from auditor.ruleset.marked import merged_values, written_values
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Node, Scalar, maps_of, scalars_of
from auditor.syntax.parse import place_of
from auditor.syntax.problems import OtherPlaces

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
    for named in (*_in_packs(audit), *_in_schemas(audit), *_font_pictures(audit), *_in_cutscenes(audit)):
        if not named.in_folder:
            found.append(named)
        else:
            found += [named._replace(path=path) for path in contents(audit).members(named.path, named.kind)]
    return [named for named in found if audit.shows(named.named_at) or _is_brought(audit, named.path)]


@fact
def named_folders(audit: Audit) -> list[NamedFolder]:
    """The folders of pictures and sounds in shown packs."""
    return [
        NamedFolder(line.folder, kind)
        for section, kind in (("extraSprites", Kind.PICTURE), ("extraSounds", Kind.SOUND))
        for _, pack in packs(audit.ruleset, section)
        if audit.shows(pack) and not is_single_image(pack)
        for line in lines_of(pack)
        if line.folder
    ]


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


def _is_brought(audit: Audit, path: str) -> bool:
    return any(path.lower() in mod.files.by_lower_case for mod in audit.ruleset.mods if mod.audited)


def _in_packs(audit: Audit) -> Iterator[NamedFile]:
    for name, pack in packs(audit.ruleset, "extraSprites"):
        crash = NO_START if name in OPENED_AT_START else Outcome("crashes", f"the game crashes when it needs `{name}`")
        single = is_single_image(pack)
        for line in lines_of(pack)[: 1 if single else None]:
            if line.folder and not single:
                skip = Outcome(
                    "misbehaves", "the game skips it, and each later picture of the folder moves down by one"
                )
                yield NamedFile(line.folder.text, line.folder, Kind.PICTURE, skip, skip, pack, name, in_folder=True)
            elif isinstance(line.path, Scalar) and line.path.text:
                yield NamedFile(line.path.text, line.path, Kind.PICTURE, crash, crash, pack, name)
    for name, pack in packs(audit.ruleset, "extraSounds"):
        for line in lines_of(pack):
            if isinstance(line.path, Scalar) and line.path.text:
                absence = Outcome("misbehaves", "the game skips it") if line.folder else NO_START
                yield NamedFile(
                    line.path.text, line.path, Kind.SOUND, absence, _NO_SOUND, pack, name, bool(line.folder)
                )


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


def _in_cutscenes(audit: Audit) -> Iterator[NamedFile]:
    """`CutsceneState::init`: the first slide and the first video each decide whether the others are opened."""
    for cutscene in audit.ruleset.entries("cutscenes").values():
        if not cutscene.whole:
            continue
        crash = Outcome("crashes", f"the game crashes when it plays `{cutscene.id}`")
        skipped = Outcome("misbehaves", "the game skips this video")
        for files, kind, if_absent in (
            (_slides(cutscene), Kind.PICTURE, crash),
            (_videos(cutscene), Kind.VIDEO, skipped),
        ):
            for path, node in files[:1]:
                unplayed = "slides" if kind == Kind.PICTURE else "videos"
                dropped = Outcome("misbehaves", f"the game shows none of the {unplayed} of `{cutscene.id}`")
                yield NamedFile(path, node, kind, dropped, crash)
                if not audit.presence.lacks(path, node):
                    yield from (NamedFile(*later, kind, if_absent, crash) for later in files[1:])


def _slides(cutscene: Entry) -> list[tuple[str, Node]]:
    paths = (slide.get("imagePath") or slide for slide in maps_of(cutscene.get("slideshow", "slides")))
    return [(path.text if isinstance(path, Scalar) else "", path) for path in paths]


def _videos(cutscene: Entry) -> list[tuple[str, Node]]:
    return [(path.text, path) for path in scalars_of(cutscene.get("videos"))]

"""Pictures that load, but may not look as they do in a paint program."""

from collections.abc import Iterator

from auditor.assets.contents import Kind
from auditor.assets.media import PALETTE_BYTES, read_palette
from auditor.assets.packs import cut_of, is_single_image
from auditor.assets.pictures import Picture
from auditor.checks.assets.art import contents
from auditor.checks.assets.named_files import NamedFile, named_files, places, spelling
from auditor.errors import AuditError
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, rule
from auditor.syntax.nodes import Scalar
from auditor.syntax.problems import Problem
from auditor.words import counted

_ENGINE_PALETTES = [f"Palettes/{game}-JASC{safe}" for game in ("UFO", "TFTD") for safe in ("", "-SAFE")]
_COMPARED = slice(3, 3 * 224)  # color 0 is transparent, and each screen has its own from 224 on
_TOLERANCE = 8  # paint programs round the game's 6 bits of red, green and blue in different ways
_MOST_PALETTES = 2000  # different ones that are compared


@fact
def _pictures(audit: Audit) -> list[tuple[NamedFile, Picture]]:
    of_packs = (named for named in named_files(audit) if named.kind == Kind.PICTURE and named.pack)
    return [(named, picture) for named in of_packs if (picture := contents(audit).picture(named.path))]


def _problem(audit: Audit, named: NamedFile, words: str) -> Problem:
    node, related = places(audit, named)
    return Problem(node, f"`{spelling(audit, named)}` {words}", related=related)


@rule("greyscale-picture", Needs.OTHER_FILES)
def greyscale_picture(audit: Audit) -> Iterator[Problem]:
    for named, picture in _pictures(audit):
        if picture.is_grey:
            yield _problem(audit, named, "has no palette, so the game takes each shade of grey for a color's number.")


@rule("odd-transparent-color", Needs.OTHER_FILES)
def odd_transparent_color(audit: Audit) -> Iterator[Problem]:
    for named, picture in _pictures(audit):
        if picture.transparent:
            yield _problem(
                audit, named, f"marks color {picture.transparent} as transparent. The game hides color 0 too."
            )


@rule("sheet-size-differs", Needs.OTHER_FILES)
def sheet_size_differs(audit: Audit) -> Iterator[Problem]:
    for named, picture in _pictures(audit):
        cut = cut_of(named.pack) if named.pack and not named.in_folder and not is_single_image(named.pack) else None
        if cut is None or min(cut) < 1:
            continue
        has_blanks = picture.width <= (cut.columns - 1) * cut.width or picture.height <= (cut.rows - 1) * cut.height
        loses_frames = picture.width // cut.width > cut.columns or picture.height // cut.height > cut.rows
        if has_blanks or loses_frames:
            size, declared = (
                f"{picture.width} x {picture.height}",
                f"{cut.columns * cut.width} x {cut.rows * cut.height}",
            )
            outcome = "some frames are blank" if has_blanks else "the rest is lost"
            yield _problem(audit, named, f"has {size} pixels, but the game cuts it as {declared}, so {outcome}.")


@rule("foreign-palette", Needs.OTHER_FILES)
def foreign_palette(audit: Audit) -> Iterator[Problem]:
    """`TestState::checkPalette`, which needs the palettes that come with an installed game."""
    known = _game_palettes(audit)
    users: dict[bytes, list[NamedFile]] = {}
    for named, picture in _pictures(audit) if known else ():
        if "_CPAL" not in named.set_name and picture.palette[_COMPARED]:  # with `_CPAL` a picture keeps its own
            users.setdefault(picture.palette[_COMPARED], []).append(named)
    least = audit.threshold("foreign-palette", "least-share")
    for palette, (first, *others) in list(users.items())[:_MOST_PALETTES]:
        if not any(_share_alike(palette, other) >= least for other in known):
            also = f" The same goes for {counted(len(others), 'other picture')}." if others else ""
            yield _problem(audit, first, f"has none of the game's palettes, so it may show in other colors.{also}")


def _game_palettes(audit: Audit) -> list[bytes]:
    """Those of the engine and those of the mods; none unless the engine's are at hand."""
    files = [file for folder in _ENGINE_PALETTES for file in audit.ruleset.files.in_folder(folder)]
    if files:
        custom = (entry.get("file") for entry in audit.ruleset.entries("customPalettes").values())
        files += filter(None, (audit.presence.readable(path.text) for path in custom if isinstance(path, Scalar)))
    try:
        return list(dict.fromkeys(read_palette(file.read(PALETTE_BYTES))[_COMPARED] for file in files))
    except AuditError:
        return []


def _share_alike(palette: bytes, other: bytes) -> float:
    """How many of a palette's values of red, green and blue are nearly those of the other."""
    if other.startswith(palette):
        return 1
    return sum(abs(one - two) <= _TOLERANCE for one, two in zip(palette, other, strict=False)) / len(palette)

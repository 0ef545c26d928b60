"""What the game makes of a picture file. Mirrors `Surface::loadImage`, which goes by the content, not the ending."""

import io
import struct
import warnings
import zlib
from typing import NamedTuple

_PNG_START = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"
_VITAL = (b"IHDR", b"PLTE", b"IDAT")  # the game bears a wrong checksum in any other chunk
_GREY, _INDEXED = 0, 3  # color types of a PNG
PILLOW_FORMATS = ("PNG", "GIF", "BMP", "JPEG", "PCX", "TGA", "TIFF", "WEBP")
_OTHER_STARTS = (b"FORM", b"/* XPM", b"gimp xcf", b"P2", b"P5")  # formats that some builds of the game read
_REFUSED_IF_CUT = ("PNG", "BMP", "PCX")  # of a GIF the game takes what there is
_MOST_DECODED = 1_000_000  # pixels
_MOST_CHUNKS = 100_000


class Picture(NamedTuple):
    width: int
    height: int
    is_8_bit: bool
    is_grey: bool = False  # it has shades of grey in place of a palette
    transparent: int = 0  # the index that the file marks so
    palette: bytes = b""  # red, green and blue of each color


class DamagedError(Exception):
    """The message says what the file is, as in "cut off"."""


def read_picture(data: bytes) -> Picture | None:
    """None for a format that we cannot judge. Raises `DamagedError` where the game cannot decode it either."""
    if data.startswith(_OTHER_STARTS):
        return None
    return (_flawless_png(data) if data.startswith(_PNG_START) else None) or _by_pillow(data)


def _flawless_png(data: bytes) -> Picture | None:
    """Nearly all pictures are flawless PNGs, which their checksums show much sooner than a decoding would."""
    chunks: dict[bytes, memoryview] = {}
    view, start = memoryview(data), 8
    for _ in range(_MOST_CHUNKS):
        kind = data[start + 4 : start + 8]
        end = start + 8 + int.from_bytes(data[start : start + 4])
        if end + 4 > len(data):
            return None
        if kind in _VITAL and zlib.crc32(view[start + 4 : end]) != int.from_bytes(data[end : end + 4]):
            return None
        if kind == b"IEND":
            break
        chunks[kind] = view[start + 8 : end]
        start = end + 4
    if b"IDAT" not in chunks:
        return None
    width, height, color_type = struct.unpack_from(">IIxB", data, len(_PNG_START))
    transparent = bytes(chunks.get(b"tRNS", b"")).find(0) if color_type == _INDEXED else 0
    palette = bytes(chunks.get(b"PLTE", b""))
    return Picture(width, height, color_type in (_GREY, _INDEXED), color_type == _GREY, max(transparent, 0), palette)


def _by_pillow(data: bytes) -> Picture | None:
    from PIL import Image, UnidentifiedImageError

    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=PILLOW_FORMATS) as image:
            palette = image.palette.palette if image.palette and image.format in ("PNG", "GIF") else b""
            if image.format in _REFUSED_IF_CUT and image.width * image.height <= _MOST_DECODED:
                image.load()
            transparent = image.info.get("transparency", 0) if image.mode == "P" else 0
            return Picture(
                *image.size,
                is_8_bit=image.mode in ("1", "L", "P", "I;16") and image.format != "JPEG",
                is_grey=image.format == "PNG" and image.mode != "P",
                transparent=max(transparent.find(0), 0) if isinstance(transparent, bytes) else transparent,
                palette=bytes(palette),
            )
    except Image.DecompressionBombError as error:
        raise DamagedError("a picture of far too many pixels") from error
    except Exception as error:  # Pillow's decoders raise all kinds
        is_picture = not isinstance(error, UnidentifiedImageError) or data.startswith((b"\x89PNG", b"GIF8"))
        raise DamagedError("cut off or damaged" if is_picture else "no picture") from error

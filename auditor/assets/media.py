"""What is wrong with a sound, video or palette file. Each answer goes on from "The file is"."""

import re

HEADING_BYTES = 1024  # enough to judge a sound or a video
PALETTE_BYTES = 64 * 1024

# WAV and Ogg Vorbis play everywhere. The others depend on the build of the game.
_SOUND_START = re.compile(rb"RIFF|OggS|FORM|Creative Voice|fLaC|ID3|\xff[\xe0-\xff]|MThd|\.snd|....ftyp", re.DOTALL)
_SHORTEST_SOUND = 44
_FLIC_MARKS = (b"\x11\xaf", b"\x12\xaf")
_FLIC_HEADING = 128
_COLOR = re.compile(rb"\s*[-+]?\d+\s+[-+]?\d+\s+[-+]?\d+")
_COLORS = 256


def sound_flaw(heading: bytes) -> str | None:
    """`Sound::load`."""
    if not _SOUND_START.match(heading):
        return "no sound"
    return "cut off" if len(heading) < _SHORTEST_SOUND else None


def video_flaw(heading: bytes) -> str | None:
    """`FlcPlayer::init`."""
    if heading[4:6] not in _FLIC_MARKS:
        return "not an FLI or FLC video"
    return "cut off" if len(heading) < _FLIC_HEADING else None


def palette_flaw(data: bytes) -> str | None:
    """`Mod::loadExtraResources` skips three lines, and takes a color from each of the next 256."""
    colors = len(read_palette(data)) // 3
    if colors == 0:
        return "not a palette in the JASC text format"
    return f"a palette with only {colors} of its {_COLORS} colors" if colors < _COLORS else None


def read_palette(data: bytes) -> bytes:
    """Red, green and blue of each color, up to the first line that is none."""
    values: list[int] = []
    for line in data.split(b"\n")[3 : 3 + _COLORS]:
        color = _COLOR.match(line[:100])
        if color is None:
            break
        values += (int(number) % 256 for number in color[0].split())
    return bytes(values)

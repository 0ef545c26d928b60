"""Small pictures, sounds, videos, palettes and zips, made from a few words."""

import io
import re
import wave
import zipfile

from PIL import Image

PALETTE = bytes(value for color in range(256) for value in (color, 255 - color, color * 7 % 256))
POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:" + b"0" * 64 + b"\nsize 12345\n"


def picture(width=32, height=40, mode="P", format="PNG", palette=PALETTE, **options):
    image = Image.frombytes("L", (width, height), (bytes(range(256)) * width * height)[: width * height]).convert(mode)
    if mode == "P":
        image.putpalette(palette)
    image.save(stream := io.BytesIO(), format, **options)
    return stream.getvalue()


def sound():
    with wave.open(stream := io.BytesIO(), "wb") as file:
        file.setparams((1, 1, 8000, 0, "NONE", ""))
        file.writeframes(bytes(100))
    return stream.getvalue()


def video():
    return b"\0\0\0\0\x12\xaf".ljust(200, b"\0")


def palette(colors=256):
    return b"JASC-PAL\r\n0100\r\n256\r\n" + b"".join(
        b"%d %d %d\r\n" % (*PALETTE[3 * at : 3 * at + 3],) for at in range(colors)
    )


def zipped(mod, folder_entry=True, methods=None):
    """Pack a mod's folder beside it. `methods` gives another method of packing for some files."""
    with zipfile.ZipFile(mod.with_suffix(".zip"), "w") as archive:
        if folder_entry:
            archive.mkdir(mod.name)
        for path in filter(type(mod).is_file, mod.rglob("*")):
            name = path.relative_to(mod).as_posix()
            archive.write(path, f"{mod.name}/{name}", (methods or {}).get(name, zipfile.ZIP_DEFLATED))
    return mod.with_suffix(".zip")


def with_described_art(files):
    """For rule pages, where a file's fence holds a description such as `32 x 40 pixels in true color`."""
    return {name: _described(content) for name, content in files.items()}


def described_zip(mod, words):
    methods = dict.fromkeys(re.findall(r"(\S+) with LZMA", words), zipfile.ZIP_LZMA)
    return zipped(mod, "no entry" not in words, methods)


def _described(content):
    words = (content or b"").decode("latin-1")
    if size := re.match(r"(\d+) x (\d+) pixels", words):
        mode = "RGB" if "true color" in words else "L" if "grey" in words else "P"
        options = {"transparency": int(found[1])} if (found := re.search(r"color (\d+) transparent", words)) else {}
        return picture(int(size[1]), int(size[2]), mode, palette=PALETTE[:: -1 if "sorted" in words else 1], **options)
    return {"a sound\n": sound(), "an FLC video\n": video(), "a palette\n": palette()}.get(words, content)

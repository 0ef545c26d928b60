"""Setting up standard output and standard error, be they a console, a file or a pipe."""

import io
import sys
from typing import TextIO

_UNDERSTANDS_ESCAPES = 0x4  # ENABLE_VIRTUAL_TERMINAL_PROCESSING


def set_up_streams() -> bool:
    """Says whether a console, if there is one, can show colours."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Files and pipes get UTF-8 on every system; a console keeps its own encoding.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    consoles = [stream for stream in (sys.stdout, sys.stderr) if stream and stream.isatty()]
    return all(map(_allow_colours, consoles))


def _allow_colours(console: TextIO) -> bool:
    """The console of Windows 10 prints the codes for colours as text, unless a program asks it not to."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(console.fileno())), ctypes.c_ulong()
        kernel = ctypes.windll.kernel32
        if kernel.GetConsoleMode(handle, ctypes.byref(mode)):  # NUL is no console, though it passes for one
            return bool(kernel.SetConsoleMode(handle, mode.value | _UNDERSTANDS_ESCAPES))
    return True

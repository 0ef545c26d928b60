"""Run in a console of its own: `screen.py CODE_PAGE COMMAND...` prints, as JSON, what the command leaves on it."""

import ctypes
import json
import msvcrt
import os
import subprocess
import sys

WIDTH, HEIGHT = 300, 300

kernel = ctypes.windll.kernel32
code_page = int(sys.argv[1])
with os.fdopen(os.open("CONOUT$", os.O_RDWR), "wb") as console:
    handle, mode, count = ctypes.c_void_p(msvcrt.get_osfhandle(console.fileno())), ctypes.c_ulong(), ctypes.c_ulong()
    assert kernel.SetConsoleOutputCP(code_page)
    assert kernel.SetConsoleScreenBufferSize(handle, HEIGHT << 16 | WIDTH)
    assert kernel.SetConsoleMode(handle, 0x3)  # as in Windows 10: codes for colours are not understood
    status = subprocess.run(sys.argv[2:], stdin=subprocess.DEVNULL, stdout=console, stderr=console).returncode
    cells = ctypes.create_unicode_buffer(WIDTH * HEIGHT + 1)
    assert kernel.ReadConsoleOutputCharacterW(handle, cells, WIDTH * HEIGHT, 0, ctypes.byref(count))
    assert kernel.GetConsoleMode(handle, ctypes.byref(mode))
shown = {"text": cells.value, "status": status, "colours": bool(mode.value & 0x4)}
print(json.dumps(shown | {"code_page": kernel.GetConsoleOutputCP()}))

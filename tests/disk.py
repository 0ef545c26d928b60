"""Links and zips."""

import zipfile
from contextlib import suppress

import pytest


def make_link(path, target):
    with suppress(OSError, NotImplementedError):
        path.symlink_to(target, target_is_directory=(path.parent / target).is_dir())
    if not path.is_symlink():  # Wine reports success, and does nothing
        pytest.skip("this system does not let us make symbolic links")


def zipped(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path

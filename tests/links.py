"""Symbolic links, which Windows lets only some users make."""

import pytest


def make_link(path, target):
    try:
        path.symlink_to(target, target_is_directory=(path.parent / target).is_dir())
    except (OSError, NotImplementedError):
        pytest.skip("this system does not let us make symbolic links")

"""Keeps the machine out of the tests: its installed game, its cache, its CI runner and the network."""

import os

import pytest


@pytest.fixture(scope="session", autouse=True)
def _isolated(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith(("GITHUB_", "GIT_", "OXCE_AUDIT_"))]:
            patch.delenv(name)
        patch.setenv("OXCE_AUDIT_NO_SEARCH", "1")
        patch.setenv("OXCE_AUDIT_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("GIT_ALLOW_PROTOCOL", "file")
        patch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
        patch.setenv("GIT_CONFIG_NOSYSTEM", "1")
        yield

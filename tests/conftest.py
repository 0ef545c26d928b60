"""Keeps the machine out of the tests: its installed game, its cache, its CI runner and the network."""

import os

import pytest
from hypothesis import settings

# The same examples in every run, however slow the machine.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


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


def pytest_make_parametrize_id(val):
    """A test's name goes into an environment variable, and on Windows those hold 32,767 characters."""
    return ascii(val[:60]) if isinstance(val, str | bytes) and len(val) > 2_000 else None

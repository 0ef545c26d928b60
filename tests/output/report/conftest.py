"""A real browser, on local files only."""

import os
import shutil

import pytest

from tests.output.report.pages import EXAMPLE, WAR, Reader, make

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@pytest.fixture(scope="module")
def browser():
    """It ends with each module, as its event loop would be in the way of the language server's tests."""
    path = os.environ.get("CHROME_PATH") or next(filter(None, map(shutil.which, _NAMES)), None)
    if not path:
        pytest.skip("needs Chromium, on PATH or in CHROME_PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=_QUIET)
        yield launched
        launched.close()


@pytest.fixture
def visit(browser):
    """Opens a report. Any console message, dialog or further request fails the test."""
    complaints, contexts = [], []

    def open_report(path, address="", **options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1280, "height": 800}, "offline": True} | options))
        page = contexts[-1].new_page()
        for event in ("console", "pageerror", "dialog"):
            page.on(event, complaints.append)
        page.on("request", lambda request: request.url.startswith(path.as_uri()) or complaints.append(request))
        page.goto(f"{path.as_uri()}#{address}")
        return Reader(page).settle()

    yield open_report
    for context in contexts:
        context.close()
    assert complaints == []


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    return make(tmp_path_factory.mktemp("example"), EXAMPLE)


@pytest.fixture(scope="session")
def war(tmp_path_factory):
    return make(tmp_path_factory.mktemp("war"), WAR)

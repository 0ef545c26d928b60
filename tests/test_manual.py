"""The manual stays true to the product."""

import re

import pytest

from docs import list_rules
from tests.support import ROOT, run

PAGES = [ROOT / "README.md", ROOT / "benchmarks/README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_list_of_rules_is_up_to_date():
    assert list_rules.PAGE.read_text(encoding="utf-8") == list_rules.page(), "run `python dev.py rules`"


def test_the_readme_shows_real_output(monkeypatch):
    monkeypatch.chdir(ROOT)
    shown = PAGES[0].read_text(encoding="utf-8").split("$ python dev.py example\n")[1].split("```")[0]
    start, end = shown.split("...\n")
    output = run("check", "examples/frontier", "examples/frontier-war").stdout
    assert output.startswith(start)
    assert output.endswith(end)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]

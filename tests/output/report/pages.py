"""Making reports, and reading them as a person would."""

import json

from tests.support import ROOT, run

EXAMPLE = ROOT / "examples/frontier"
WAR = ROOT / "examples/frontier-war"

# A hash change is handled in a later task, and a canvas is painted in a later frame.
_SETTLE = """async () => {
    const frame = () => new Promise(requestAnimationFrame);
    do { await frame(); await frame(); } while (document.querySelector('[aria-busy="true"], canvas:not([width])'));
}"""


def make(folder, *arguments):
    result = run("report", *arguments, "--output", folder / "report.html")
    assert result.exit_code == 0, result.output
    return folder / "report.html"


def gun(name, /, power=40, **keys):
    snap = {"tuSnap": 25, "accuracySnap": 60}
    return {"type": name, "battleType": 1, "clipSize": -1, "damageType": 1, "power": power} | snap | keys


def vest(name, armor=10, **keys):
    sides = dict.fromkeys(("frontArmor", "sideArmor", "rearArmor", "underArmor"), armor)
    return {"type": name, "corpseBattle": ["STR_BODY"], "loftempsSet": [3]} | sides | keys


def ruleset(items=(), armors=(), **sections):
    """In YAML, with a line for each entry."""
    sections = {"items": [*items, {"type": "STR_BODY", "battleType": 11}], "armors": armors} | sections
    lists = {name: "".join(f"  - {json.dumps(entry)}\n" for entry in entries) for name, entries in sections.items()}
    return "".join(f"{name}:\n{lines}" for name, lines in lists.items() if lines)


def hit(*arguments):
    return json.loads(run("hit", *arguments, "--format", "json").stdout)


def duel(*arguments):
    return json.loads(run("duel", *arguments, "--format", "json").stdout)


class Reader:
    def __init__(self, page):
        self.page = page

    def settle(self):
        self.page.evaluate(_SETTLE)
        return self

    @property
    def address(self):
        return self.page.url.partition("#")[2]

    def text(self, selector="main"):
        return self.page.locator(selector).first.inner_text()

    def texts(self, selector):
        return self.page.locator(selector).all_inner_texts()

    def go(self, address):
        self.page.evaluate("address => { location.hash = address; }", address)
        return self.settle()

    def back(self):
        self.page.go_back()
        return self.settle()

    def click(self, name, role="link"):
        self.page.get_by_role(role, name=name, exact=True).first.click()
        return self.settle()

    def choose(self, label, value):
        self.page.get_by_label(label, exact=True).select_option(value)
        return self.settle()

    def type(self, label, text):
        self.page.get_by_label(label, exact=True).fill(text)
        return self.settle()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()
        return self

    def table(self, title=None, heading="h2"):
        """The rows of the card with that title, or of the last card. Of each cell, the first line."""
        cards = self.page.locator(".card")
        card = cards.filter(has=self.page.locator(heading, has_text=title)) if title else cards.last
        headings = card.locator("th").all_inner_texts()
        cells = [text.split("\n")[0].strip() for text in card.locator("td").all_inner_texts()]
        return [dict(zip(headings, cells[at:], strict=False)) for at in range(0, len(cells), len(headings) or 1)]

    def map_rows(self):
        return self.texts(".rows a > span")

    def map_columns(self):
        return self.texts(".columns a > span")

    def cell(self, row, column):
        """Where a cell of the heat map is, by the names of its row and column. The labels must be upright."""
        across = self.page.locator(".rows a").nth(self.map_rows().index(row)).bounding_box()
        down = self.page.locator(".columns a").nth(self.map_columns().index(column)).bounding_box()
        return down["x"] + down["width"] / 2, across["y"] + across["height"] / 2

    def point_at(self, row, column):
        self.page.mouse.move(*self.cell(row, column))
        return self.tip()

    def tip(self):
        assert self.page.locator(".tip").is_visible()
        return dict(zip(self.texts(".tip dt"), self.texts(".tip dd"), strict=True))

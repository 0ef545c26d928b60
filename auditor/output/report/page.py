"""The report as one page, with its scripts, styles and data inside."""

import base64
import hashlib
import json
from importlib.metadata import version
from pathlib import Path

import jinja2

from auditor.output.escape import printable
from auditor.output.report.contents import Contents
from auditor.output.report.data import page_data
from auditor.output.report.summary import assumptions

_ASSETS = Path(__file__).parent / "assets"
_STYLES = ("base", "parts", "map", "questions")
# They become one module, in this order, and so see each other's names.
_SCRIPTS = (
    *("dom", "report", "sides", "unpack", "figures", "address", "controls", "table", "links", "scale", "chart"),
    *("findings", "chains", "stage-chart", "stages", "rivals", "unreachable", "overview"),
    *("map-layout", "map-paint", "map-grid", "map", "lists", "compare", "weapon", "armor", "enemy", "changes", "main"),
)


def render(contents: Contents) -> str:
    parts = page_data(contents)
    style, script = _joined(_STYLES, "css"), _joined(_SCRIPTS, "js")
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_ASSETS), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["printable"] = printable
    return environment.get_template("page.html.j2").render(
        contents=contents,
        masters=[mod for mod in contents.grid.model.ruleset.mods if mod is not contents.mod],
        assumptions=assumptions(contents.roster),
        version=version("oxce-auditor"),
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        parts={name: _as_json(part) for name, part in parts.items()},
    )


def _as_json(part: object) -> str:
    """Without a `<`, nothing in the data can end its element or start a comment."""
    return json.dumps(part, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c")


def _joined(names: tuple[str, ...], suffix: str) -> str:
    return "\n".join((_ASSETS / f"{name}.{suffix}").read_text(encoding="utf-8") for name in names)


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()

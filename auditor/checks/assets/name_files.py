"""The name files that `soldierNames` lists."""

from collections.abc import Iterator

from auditor.assets.contents import Kind
from auditor.assets.name_lists import genders
from auditor.checks.assets.art import name_lists
from auditor.checks.assets.bad_files import refusals
from auditor.checks.assets.named_files import named_files
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Node, Scalar, items_of, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int

_LISTS = ("maleFirst", "femaleFirst", "maleLast", "femaleLast", "maleCallsign", "femaleCallsign")
_NUMBERS = ("femaleFrequency", "globalWeight")
_NO_START = "so the game does not start."


@rule("bad-name-file", Needs.OTHER_FILES)
def bad_name_file(audit: Audit) -> Iterator[Problem]:
    for path in dict.fromkeys(named.path for named in named_files(audit) if named.kind == Kind.NAMES):
        file = audit.presence.readable(path)
        if file and file.mod:
            yield from refusals(audit, file)
            document = audit.ruleset.parser.document(file)
            if not document.broken:
                yield from _refused_values(document)


def _refused_values(document: Document) -> Iterator[Problem]:
    """`SoldierNamePool::load`."""
    source = document.source
    names = document.root if isinstance(document.root, Map) else Map(source, 1, 1, [])
    if not _members(names.get("maleFirst")):
        written = names.get("maleFirst")
        has_tabs = isinstance(written, Scalar) and written.text.startswith("-\t")
        advice = (
            "Put a space after each dash, in place of the tab." if has_tabs else "List first names under `maleFirst`."
        )
        message = f"`{source.name}` has no list of names under `maleFirst`, {_NO_START}"
        yield Problem(names.key("maleFirst") or Node(source, 1, 1), message, key="maleFirst", help=advice)
    for key in _LISTS:
        for name in _members(names.get(key)):
            if type(name) is not Scalar:
                message = f"This entry of `{key}` is a list or a block and not a name, {_NO_START}"
                yield Problem(name, message, key=key, help="Put the name in quotes.")
    numbers = [(key, names.by_key[key]) for key in _NUMBERS if key in names.by_key]
    for key, number in [*numbers, *(("lookWeights", weight) for weight in _members(names.get("lookWeights")))]:
        if as_int(number) is None:
            yield Problem(
                number, f"`{key}` takes only whole numbers, {_NO_START}", key=key, help="Write a whole number."
            )


@rule("callsigns-for-women-only", Needs.OTHER_FILES)
def callsigns_for_women_only(audit: Audit) -> Iterator[Problem]:
    """`Soldier::generateCallsign`: a file without any callsigns borrows those of the first."""
    for soldier in audit.ruleset.entries("soldiers").values():
        if not any(map(audit.shows, soldier.names)):
            continue
        files = [name_lists(audit).read(path) for path in name_lists(audit).paths(soldier)]
        for names in filter(None, files):
            lender = names if _members(names.get("maleCallsign")) or _members(names.get("femaleCallsign")) else files[0]
            if lender and "M" in genders(soldier, names) and not _members(lender.get("maleCallsign")):
                key = lender.key("femaleCallsign")
                if key and _members(lender.get("femaleCallsign")):
                    lack = f"`{lender.source.name}` has `femaleCallsign` but no `maleCallsign`"
                    yield Problem(key, f"{lack}, so the game crashes when it makes a man.", soldier, key=key.text)


def _members(node: Node | None) -> list[Node]:
    """The game takes the values of a block for a list too."""
    return items_of(node) or [value for _, value in pairs_of(node)]

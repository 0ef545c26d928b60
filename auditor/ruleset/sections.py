"""The entries of one section, replayed in load order: defined, patched, replaced and deleted."""

from collections.abc import Callable
from dataclasses import dataclass, field

from auditor.ruleset.merge import merge_layers
from auditor.ruleset.merged import Entry
from auditor.ruleset.shapes import Schema, Shape, entry_shapes, shape_of
from auditor.spelling import Speller, did_you_mean, nearest
from auditor.syntax.edits import rewrite
from auditor.syntax.nodes import Map, Node, Scalar, Seq, pairs_of
from auditor.syntax.problems import Problem

VERBS = ("delete", "new", "override", "update", "ignore")
REF_NODE_DEPTH = 64  # the engine's own limit
_HINTS = 50  # each looks through all the ids so far


@dataclass
class Section:
    name: str
    shape: Shape  # of one entry
    main_keys: list[str]  # one of these names an entry: the usual key first, the verbs last
    style: str
    might_exist: Callable[[str], bool]  # whether something that could not be read may define an id
    entries: dict[str, Entry] = field(default_factory=dict)  # not merged until `finish`
    deleted: dict[str, Scalar] = field(default_factory=dict)
    idle_deletions: list[Scalar] = field(default_factory=list)  # of ids that had not been there
    loaded: list[Map] = field(default_factory=list)  # every definition that the engine reads, deleted ones too
    problems: list[Problem] = field(default_factory=list)
    misses: int = 0  # patches that found no entry


def _facts(name: str) -> Schema:
    facts: Schema = shape_of("ruleset.json").properties[name].schema["x-entries"]
    return facts


def id_keys(name: str) -> list[str]:
    """The keys that name an entry of this section."""
    keys = _facts(name)["id"]
    return [keys] if isinstance(keys, str) else keys


def style(name: str) -> str:
    return str(_facts(name)["style"])


def new_section(name: str, might_exist: Callable[[str], bool]) -> Section:
    shape = entry_shapes()[name]
    verbs = [verb for verb in VERBS if style(name) == "rules" or verb in shape.properties]
    return Section(name, shape, [*id_keys(name), *verbs], style(name), might_exist)


def replay(section: Section, node: Node) -> None:
    """Apply what one file says under the section's key."""
    if isinstance(node, Map) and node.pairs:
        message = f"`{section.name}` must be a list: each entry starts with `- `."
        section.problems.append(Problem(node.pairs[0][0], message, rule=_rule_for_bad_entry(section)))
    for entry in node.items if isinstance(node, Seq) else ():
        _replay_entry(section, entry)


def finish(section: Section) -> dict[str, Entry]:
    for entry in section.entries.values():
        entry.merged = merge_layers(entry.layers, section.shape)
    return section.entries


def _rule_for_bad_entry(section: Section) -> str:
    """Sections that also take a bare `delete` look for an id first, and pass over an entry without one."""
    lenient = section.style != "rules" and section.style != "replace" and "delete" in section.shape.properties
    return "ignored-value" if lenient else "bad-entry-id"


def _main_key(section: Section, node: Node) -> str | None:
    found = [key for key in section.main_keys if key in node.by_key] if isinstance(node, Map) else []
    if not found:
        typo = next((key for key, _ in pairs_of(node) if did_you_mean(key.text, section.main_keys)), None)
        message = f"This entry of `{section.name}` has no `{section.main_keys[0]}` to name it."
        hint = f" Is `{typo.text}` misspelt?" if typo else ""
        place = node.pairs[0][0] if isinstance(node, Map) and node.pairs else node
        fix = rewrite(typo, nearest(typo.text, section.main_keys, edits=1)) if typo else None
        section.problems.append(Problem(place, message + hint, fix=fix, rule=_rule_for_bad_entry(section)))
        return None
    if len(found) > 1 and section.style == "rules":
        assert isinstance(node, Map)
        first = next(key for key, _ in node.pairs if key.text in found)
        second = next(key for key, _ in node.pairs if key.text in found and key.text != first.text)
        message = f"This entry has both `{first.text}` and `{second.text}`; the game takes only one of them."
        section.problems.append(
            Problem(second, message, help="Is a `- ` missing before this line?", rule="bad-entry-id")
        )
    return found[0]


def _replay_entry(section: Section, node: Node) -> None:
    verb = _main_key(section, node)
    if verb is None or verb == "ignore":
        return
    assert isinstance(node, Map)
    name = node.by_key[verb]
    if not isinstance(name, Scalar) or (name.text in ("", "\0") and section.style == "rules"):
        section.problems.append(
            Problem(node.key(verb) or name, f"`{verb}` must be followed by one name.", rule="bad-entry-id")
        )
    elif verb == "delete":
        _delete(section, name, node)
    elif _applies(section, verb, name):
        _define(section, name, node)


def _define(section: Section, name: Scalar, node: Map) -> None:
    layers = _with_ref_nodes(section, node) if "refNode" in node.by_key else [node]
    section.loaded.append(node)
    section.deleted.pop(name.text, None)
    entry = section.entries.get(name.text)
    if entry is None or section.style == "replace":
        whole = "new" in node.by_key or not section.might_exist(name.text)
        section.entries[name.text] = Entry(section.name, name.text, [name], [node], layers, node, whole)
    else:
        entry.names.append(name)
        entry.definitions.append(node)
        entry.layers += layers


def _delete(section: Section, name: Scalar, node: Map) -> None:
    if section.style == "replace":
        # `mapScripts` reads `type` before it looks for `delete`.
        message = f"An entry of `{section.name}` needs `{section.main_keys[0]}`, even to delete."
        section.problems.append(Problem(name, message, rule="bad-entry-id"))
    if section.entries.pop(name.text, None):
        section.deleted[name.text] = name
    elif name.text not in section.deleted and not section.might_exist(name.text):
        section.idle_deletions.append(name)
    verb = node.key("delete")
    for key, _ in node.pairs:
        if key is not verb:
            message = f"`{key.text}` is ignored: this entry only deletes `{name.text}`."
            section.problems.append(Problem(key, message, help="Start a new entry with `- `.", rule="ignored-value"))


def _applies(section: Section, verb: str, name: Scalar) -> bool:
    """`new` wants an unused id; `override` and `update` want an existing one."""
    exists = name.text in section.entries
    if verb == "new" and exists:
        if not section.might_exist(name.text):
            first = ((section.entries[name.text].names[0], "defined here"),)
            message = f"`{name.text}` already exists in `{section.name}`, so it cannot be `new`."
            section.problems.append(Problem(name, message, related=first, rule="new-entry-exists"))
        return False
    if verb in ("override", "update") and not exists and not section.might_exist(name.text):
        section.problems.append(_without_entry(section, verb, name))
        return False
    return True


def _without_entry(section: Section, verb: str, name: Scalar) -> Problem:
    section.misses += 1
    hint = did_you_mean(name.text, section.entries) if section.misses <= _HINTS else ""
    message = f"`{section.name}` has no `{name.text}` to {verb} when this file loads.{hint}"
    cause = ((section.deleted[name.text], "deleted here"),) if name.text in section.deleted else ()
    fix = (
        rewrite(name, Speller(section.entries).meant(name.text)) if hint and verb == "override" and not cause else None
    )
    rule = "update-without-entry" if verb == "update" else "override-without-entry"
    return Problem(name, message, related=cause, fix=fix, rule=rule)


def _with_ref_nodes(section: Section, node: Map) -> list[Map]:
    """The blocks that the engine reads for a definition: the end of its chain of `refNode`s first, itself last."""
    chain = [node]
    while section.style == "rules" and (parent := chain[-1].by_key.get("refNode")):
        if not isinstance(parent, Map):
            message = "`refNode` must be an alias of a block of keys, such as `*template`; an id does not work."
            section.problems.append(Problem(chain[-1].key("refNode") or parent, message, rule="bad-ref-node"))
            break
        if len(chain) > REF_NODE_DEPTH:
            message = f"The chain of `refNode`s is longer than the game's limit of {REF_NODE_DEPTH}."
            section.problems.append(Problem(node.key("refNode") or node, message, rule="bad-ref-node"))
            break
        chain.append(parent)
    return chain[::-1] if "refNode" in section.shape.properties else [node]  # a few sections only test it

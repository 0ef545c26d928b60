"""The entries of one section, replayed in load order: defined, patched, replaced and deleted."""

from collections.abc import Callable
from dataclasses import dataclass, field

from auditor.loading.merge import merge_layers
from auditor.loading.nodes import Map, Node, Scalar, Seq
from auditor.loading.problems import Problem
from auditor.loading.ruleset import Entry
from auditor.loading.shapes import Schema, Shape, entry_shapes, shape_of
from auditor.spelling import did_you_mean

VERBS = ("delete", "new", "override", "update", "ignore")
REF_NODE_DEPTH = 64  # the engine's own limit


@dataclass
class Section:
    name: str
    shape: Shape  # of one entry
    id_keys: list[str]
    style: str
    might_exist: Callable[[str], bool]  # whether something that could not be read may define an id
    definitions: dict[str, list[tuple[Scalar, Map]]] = field(default_factory=dict)
    deleted: dict[str, Scalar] = field(default_factory=dict)
    loaded: list[Map] = field(default_factory=list)  # every definition that the engine reads, deleted ones too
    problems: list[Problem] = field(default_factory=list)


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
    return Section(name, entry_shapes()[name], id_keys(name), style(name), might_exist)


def replay(section: Section, node: Node) -> None:
    """Apply what one file says under the section's key."""
    if isinstance(node, Map) and node.pairs:
        message = f"`{section.name}` must be a list: each entry starts with `- `."
        section.problems.append(Problem(_rule_for_bad_entry(section), node.pairs[0][0], message))
    for entry in node.items if isinstance(node, Seq) else ():
        _replay_entry(section, entry)


def finish(section: Section) -> dict[str, Entry]:
    entries = {}
    for entry_id, written in section.definitions.items():
        definitions = [definition for _, definition in written]
        layers = [layer for definition in definitions for layer in _layers(definition, section.shape)]
        whole = "new" in definitions[0].by_key or not section.might_exist(entry_id)
        names = [name for name, _ in written]
        merged = merge_layers(layers, section.shape)
        entries[entry_id] = Entry(section.name, entry_id, names, definitions, layers, merged, whole)
    return entries


def _rule_for_bad_entry(section: Section) -> str:
    """Sections that also take a bare `delete` look for an id first, and pass over an entry without one."""
    lenient = section.style != "rules" and section.style != "replace" and "delete" in section.shape.properties
    return "ignored-value" if lenient else "bad-entry-id"


def _main_key(section: Section, node: Node) -> str | None:
    verbs = VERBS if section.style == "rules" else [verb for verb in VERBS if verb in section.shape.properties]
    found = [key for key in (*section.id_keys, *verbs) if isinstance(node, Map) and key in node.by_key]
    if not found:
        keys = [key.text for key, _ in node.pairs] if isinstance(node, Map) else []
        typo = next((key for key in keys if did_you_mean(key, [*section.id_keys, *verbs])), None)
        message = f"This entry of `{section.name}` has no `{section.id_keys[0]}` to name it."
        hint = f" Is `{typo}` misspelt?" if typo else ""
        place = node.pairs[0][0] if isinstance(node, Map) and node.pairs else node
        section.problems.append(Problem(_rule_for_bad_entry(section), place, message + hint))
        return None
    if len(found) > 1 and section.style == "rules":
        assert isinstance(node, Map)
        first, second = [key for key, _ in node.pairs if key.text in found and key is node.key(key.text)][:2]
        message = f"This entry has both `{first.text}` and `{second.text}`; the game takes only one of them."
        section.problems.append(Problem("bad-entry-id", second, message, help="Is a `- ` missing before this line?"))
    return found[0]


def _replay_entry(section: Section, node: Node) -> None:
    verb = _main_key(section, node)
    if verb is None or verb == "ignore":
        return
    assert isinstance(node, Map)
    name = node.by_key[verb]
    if not isinstance(name, Scalar) or (name.text in ("", "\0") and section.style == "rules"):
        section.problems.append(
            Problem("bad-entry-id", node.key(verb) or name, f"`{verb}` must be followed by one name.")
        )
    elif verb == "delete":
        _delete(section, name, node)
    elif _applies(section, verb, name):
        _check_ref_nodes(section, node)
        section.loaded.append(node)
        section.deleted.pop(name.text, None)
        written = section.definitions.setdefault(name.text, [])
        if section.style == "replace":
            written.clear()
        written.append((name, node))


def _delete(section: Section, name: Scalar, node: Map) -> None:
    if section.style == "replace":
        # `mapScripts` reads `type` before it looks for `delete`.
        message = f"An entry of `{section.name}` needs `{section.id_keys[0]}`, even to delete."
        section.problems.append(Problem("bad-entry-id", name, message))
    if section.definitions.pop(name.text, None):
        section.deleted[name.text] = name
    for key, _ in node.pairs:
        if key is not node.key("delete"):
            message = f"`{key.text}` is ignored: this entry only deletes `{name.text}`."
            section.problems.append(Problem("ignored-value", key, message, help="Start a new entry with `- `."))


def _applies(section: Section, verb: str, name: Scalar) -> bool:
    """`new` wants an unused id; `override` and `update` want an existing one."""
    exists = name.text in section.definitions
    if verb == "new" and exists:
        if not section.might_exist(name.text):
            first = ((section.definitions[name.text][0][0], "defined here"),)
            message = f"`{name.text}` already exists in `{section.name}`, so it cannot be `new`."
            section.problems.append(Problem("new-entry-exists", name, message, related=first))
        return False
    if verb in ("override", "update") and not exists and not section.might_exist(name.text):
        hint = did_you_mean(name.text, section.definitions)
        message = f"`{section.name}` has no `{name.text}` to {verb} when this file loads.{hint}"
        cause = ((section.deleted[name.text], "deleted here"),) if name.text in section.deleted else ()
        section.problems.append(Problem(f"{verb}-without-entry", name, message, related=cause))
        return False
    return True


def _check_ref_nodes(section: Section, node: Map) -> None:
    if section.style != "rules":
        return
    parent: Node = node
    for _ in range(REF_NODE_DEPTH + 1):
        assert isinstance(parent, Map)
        if "refNode" not in parent.by_key:
            return
        key, parent = parent.key("refNode"), parent.by_key["refNode"]
        if not isinstance(parent, Map):
            message = "`refNode` must be an alias of a block of keys, such as `*template`; an id does not work."
            section.problems.append(Problem("bad-ref-node", key or parent, message))
            return
    message = f"The chain of `refNode`s is longer than the game's limit of {REF_NODE_DEPTH}."
    section.problems.append(Problem("bad-ref-node", node.key("refNode") or node, message))


def _layers(definition: Map, shape: Shape) -> list[Map]:
    layers = [definition]
    while "refNode" in shape.properties and len(layers) <= REF_NODE_DEPTH:
        parent = layers[0].by_key.get("refNode")
        if not isinstance(parent, Map):
            break
        layers.insert(0, parent)
    return layers

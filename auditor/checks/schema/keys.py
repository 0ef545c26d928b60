"""Keys that the engine never reads: unknown, misplaced or too new."""

from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from functools import cache

from auditor.lint.audit import Audit, lasting
from auditor.ruleset.mods import Mod
from auditor.ruleset.shapes import KeyPath, Shape, key_blocks
from auditor.ruleset.versions import engine_fork, engine_version, parse_version
from auditor.spelling import nearest
from auditor.syntax.document import Document
from auditor.syntax.edits import rewrite
from auditor.syntax.nodes import Map, Node, Scalar, items_of, pairs_of
from auditor.syntax.problems import Problem, unset

_SHIELD_VARIABLES = ("shieldResistCoeff", "shieldHp", "shieldArmor")


def unknown(audit: Audit, mod: Mod, key: Scalar, block: Map, path: KeyPath) -> Iterator[Problem]:
    extra = audit.settings.extra_keys.get(".".join(path), ())
    if any(fnmatchcase(key.text, pattern) for pattern in extra):
        return
    where = f"in `{'.'.join(path)}`" if path else "at the top of a file"
    meant, help_line = _guesses(audit)(key.text, path), None
    advice = f" Did you mean `{meant}`?" if meant else _where_it_belongs(key.text, path)
    if nearest(key.text, _SHIELD_VARIABLES, edits=1):
        advice = " Shields are not part of the engine: this is a variable in a mod's own `hitUnit` script."
        help_line = "Set the `tags` that your mod's shield script reads, or edit that script."
    elif fork := engine_fork(mod):
        help_line = f"If the {fork} engine reads it, list it under `extra-keys` in oxce-audit.toml."
    refused = any(shape.schema.get("x-unknown-keys") == "refuses" for shape in key_blocks().get(path, ()))
    message = f"The game does not {'accept' if refused else 'read'} `{key.text}` {where}.{advice}"
    lacking = unset(meant) if meant and meant not in block.by_key else ()
    fix = rewrite(key, meant) if lacking and not help_line else None  # a fork may read the key as it is
    rule = "refused-key" if refused else "unknown-key"
    yield Problem(key, message, help=help_line, explains=lacking, fix=fix, rule=rule)


def holds_anchors(document: Document, key: Scalar, value: Node) -> bool:
    """Whether a top-level key is only there for that, and is no misspelt section that happens to have one."""
    return value in document.anchored or (_has_anchor(value, document) and not _misspelt(key.text, ()))


def _has_anchor(node: Node, document: Document, depth: int = 4) -> bool:
    children = [*items_of(node), *(value for _, value in pairs_of(node))] if depth else []
    return node in document.anchored or any(_has_anchor(child, document, depth - 1) for child in children)


@cache
def _keys_at(path: KeyPath) -> dict[str, Shape]:
    return {key: child for shape in key_blocks().get(path, ()) for key, child in shape.properties.items()}


@cache
def _homes() -> dict[str, list[KeyPath]]:
    """For each key, the blocks in which the game reads it."""
    homes: dict[str, list[KeyPath]] = {}
    for path in key_blocks():
        for key in _keys_at(path):
            homes.setdefault(key, []).append(path)
    return homes


def _misspelt(name: str, path: KeyPath) -> str | None:
    return nearest(name, _keys_at(path))


def _close_homes(name: str, path: KeyPath) -> list[KeyPath]:
    """Those that a slip of the indent could have taken the key from."""
    homes = _homes().get(name, [])
    return [home for home in homes if home[:1] == path[:1] or not home or (not path and len(home) == 1)]


@lasting
def _guesses() -> Callable[[str, KeyPath], str | None]:
    """A fork's mod has the same unknown key in hundreds of entries."""
    return cache(_meant)


def _meant(name: str, path: KeyPath) -> str | None:
    """The key's new name, or else a near one, unless a slip of the indent is likelier than one of the finger."""
    for key, shape in _keys_at(path).items():
        if name in shape.schema.get("x-formerly", ()) or name.lower() == key.lower():
            return key
    return None if _close_homes(name, path) else _misspelt(name, path)


def _where_it_belongs(name: str, path: KeyPath) -> str:
    homes = sorted(_close_homes(name, path) or _homes().get(name, []), key=len)
    places = [f"in `{'.'.join(home)}`" if home else "at the top of a file" for home in homes[:2]]
    if len(homes) > len(places):
        return f" It is a key elsewhere, for instance {' and '.join(places)}."
    return f" It belongs {' or '.join(places)}." if places else ""


def too_new(key: Scalar, shape: Shape, mod: Mod) -> Iterator[Problem]:
    since = shape.schema.get("x-since")
    is_known = not (mod.metadata and mod.metadata.broken)
    if since and is_known and engine_version(mod) < parse_version(since):
        message = f"`{key.text}` came with OXCE {since}. The mod also allows older versions, which ignore it."
        yield Problem(key, message, help=f'Set `requiredExtendedVersion: "{since}"` in metadata.yml.', rule="newer-key")

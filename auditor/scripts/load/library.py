"""All scripts and tags of the loaded mods."""

from collections.abc import Iterator, Mapping
from functools import cache

from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.shapes import Shape, entry_shapes, shape_of
from auditor.scripts.load.global_scripts import GlobalScripts
from auditor.scripts.load.script import Script, ScriptReader
from auditor.scripts.load.tags import OWNERS, Declaration, Tags
from auditor.syntax.nodes import Map, Node, Scalar, Source
from auditor.syntax.problems import Problem

Chain = tuple[Script, ...]


class Scripts:
    """Build one with `load_scripts`."""

    def __init__(self, ruleset: Ruleset) -> None:
        self.problems: list[Problem] = []
        self.global_tags: dict[str, int] = {}  # the values under `extended: globals:`
        self._tags = Tags(ruleset, self.problems)
        self._tag_values: dict[Entry, dict[str, int]] = {}
        self._reader = ScriptReader(ruleset, self._tags, self.problems)
        hooks = {hook: GlobalScripts(hook, ruleset, self._reader, self.problems) for hook in _global_hooks()}
        layers = _layers_by_file(ruleset)
        for document in ruleset.documents:
            extended = document.root.get("extended") if isinstance(document.root, Map) else None
            if isinstance(extended, Map):
                self._load_extended(extended, hooks)
            for section, layer in layers.get(document.source, ()):
                self._load_layer(section, layer)
        self._global = {hook: scripts.finish() for hook, scripts in hooks.items()}

    @property
    def declared(self) -> Mapping[str, Declaration]:
        return self._tags.declared

    @property
    def compiled(self) -> list[Script]:
        """Every script that the game may load, whether or not a later one replaces it."""
        return self._reader.scripts

    def before(self, hook: str) -> Chain:
        return self._global.get(hook, ((), ()))[0]

    def after(self, hook: str) -> Chain:
        return self._global.get(hook, ((), ()))[1]

    def own(self, hook: str, entry: Entry) -> Script | None:
        """The entry's last script that compiles. None too if a stat bonus was last written as a block of terms."""
        path = _script_paths(entry.section).get(hook, ())
        for layer in reversed(entry.layers) if path else ():
            code = layer.get(*path)
            if isinstance(code, Map) and _is_stat_bonus(hook):
                break
            if script := self._read(hook, code):
                return script
        return None

    def tags(self, entry: Entry) -> dict[str, int]:
        """The result is shared: do not change it."""
        if entry not in self._tag_values:
            values = self._tag_values[entry] = {}
            for layer in entry.layers if entry.section in OWNERS else ():
                values |= self._tags.values(OWNERS[entry.section], layer.by_key.get("tags"))
        return self._tag_values[entry]

    def _load_extended(self, extended: Map, hooks: dict[str, GlobalScripts]) -> None:
        scripts = extended.get("scripts")
        for hook, blocks in reversed(scripts.by_key.items()) if isinstance(scripts, Map) else ():
            if hook in hooks:
                hooks[hook].load(blocks)
        self.global_tags |= self._tags.values("RuleMod", extended.get("globals"))

    def _load_layer(self, section: str, layer: Map) -> None:
        self._tags.values(OWNERS[section], layer.by_key.get("tags"))
        for key, hooks in _hooks_by_key(section).items():
            value = layer.by_key.get(key)
            if isinstance(hooks, str) and isinstance(value, Scalar):
                self._read(hooks, value)
            elif isinstance(hooks, dict) and isinstance(value, Map):
                for inner in filter(hooks.__contains__, value.by_key):
                    self._read(hooks[inner], value.by_key[inner])

    def _read(self, hook: str, code: Node | None) -> Script | None:
        # An empty stat bonus is passed over; an empty script anywhere else is an error.
        if isinstance(code, Scalar) and (code.text or not _is_stat_bonus(hook)):
            return self._reader.read(hook, code)
        return None


def load_scripts(ruleset: Ruleset) -> Scripts:
    """Replay the rulesets in load order. What the game would log or refuse is in `problems`."""
    return Scripts(ruleset)


def _is_stat_bonus(hook: str) -> bool:
    return hook.endswith("BonusStats")


def _layers_by_file(ruleset: Ruleset) -> dict[Source, list[tuple[str, Map]]]:
    """The definitions that may hold scripts or tags, and such blocks that one of them takes in with `refNode`."""
    layers: dict[Source, list[tuple[str, Map]]] = {}
    for section in OWNERS:
        seen: set[Node] = set()
        keys = {"tags", *_hooks_by_key(section)}
        for definition in ruleset.loaded.get(section, ()):
            layer: Node | None = definition
            while isinstance(layer, Map) and layer not in seen:
                seen.add(layer)
                if not layer.by_key.keys().isdisjoint(keys):
                    layers.setdefault(layer.source, []).append((section, layer))
                layer = layer.by_key.get("refNode")
    return layers


def _global_hooks() -> list[str]:
    return list(shape_of("extended.json").properties["scripts"].properties)


@cache
def _script_paths(section: str) -> dict[str, tuple[str, ...]]:
    """For each hook, the keys under which an entry of the section writes its script."""

    def search(shape: Shape, path: tuple[str, ...]) -> Iterator[tuple[str, tuple[str, ...]]]:
        for key, child in shape.properties.items():
            if "x-script" in child.schema:
                yield child.schema["x-script"], (*path, key)
            elif not path and key != "refNode":
                yield from search(child, (key,))

    return dict(search(entry_shapes()[section], ())) if section in OWNERS else {}


@cache
def _hooks_by_key(section: str) -> dict[str, str | dict[str, str]]:
    """For each key of an entry, the hook of its script; for a block of scripts, the hook under each of its keys."""
    paths = _script_paths(section)
    blocks: dict[str, dict[str, str]] = {}
    for hook, (key, *inner) in paths.items():
        if inner:
            blocks.setdefault(key, {})[inner[0]] = hook
    return {path[0]: hook for hook, path in paths.items() if len(path) == 1} | blocks

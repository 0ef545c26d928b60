"""Patches for an id that does not exist, from which the game makes a new and nearly empty entry."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from itertools import chain

from auditor.battles.missions import UNDERWATER
from auditor.checks.patches import MOST_PATCH_KEYS, is_template, nearest_id
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.sections import VERBS, id_keys, style
from auditor.ruleset.shapes import entry_shapes
from auditor.ruleset.strings import ENGLISH, language_documents, strings
from auditor.syntax.edits import rewrite
from auditor.syntax.problems import Problem

# The game refuses an empty entry in these sections, and the rules that say so add `lost_patch_hint`.
_REFUSED_WHEN_EMPTY = ("armors", "units", "soldiers", "craftWeapons", "facilities", "manufacture")
# The game uses these though nothing names them, and any one key makes a whole entry.
_COMPLETE_WITH_ONE_KEY = (
    *("interfaces", "musics", "cutscenes", "soundDefs", "customPalettes"),
    *("missionScripts", "arcScripts", "eventScripts", "adhocScripts"),
)
# No patch has a reason to state these.
_FOUNDING_KEYS = frozenset(("battleType", "liveAlien", "battlescapeTerrainData", "lookup", "refNode", "new"))
# By these the game finds an entry that nothing names.
_FINDING_KEYS = frozenset(("specialType", "finalDestination", "unlockFinalMission"))
# With these the game offers an entry to the player by itself. Without a near miss, it is taken to be new.
_OFFERED_WITH = {"items": {"costBuy", "size"}, "research": {"cost", "points"}}
_SCRIPT_KEYS = frozenset(("tags", "scripts"))
_FEWEST_PEERS = 5
_SHORTEST_SERIES = 3


@rule("orphan-patch")
def orphan_patch(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    used = set(audit.names_in_use)
    used.update(f"{unit.race[4:]}_WEAPON" for unit in audit.model.units.values() if unit.living_weapon)
    used.update(name for shape in entry_shapes().values() for name in shape.schema.get("x-looks-up", {}).get("ids", ()))
    used.update(name + UNDERWATER for section in ("alienRaces", "ufos") for name in ruleset.entries(section))
    used.update(name for name in ruleset.entries("items") if name.startswith("STR_DEATH_TRAP_"))  # found by a tile
    translated = cache(lambda: strings(ruleset))

    def is_real(entry: Entry) -> bool:
        # Sections are also linked by equal ids: an item with its research topic, article or unit.
        others = (entries for section, entries in ruleset.sections.items() if section != entry.section)
        if entry.id in used or any(entry.id in entries for entries in others) or ruleset.might_mention(entry.id):
            return True
        return entry.id in translated() or any(file.broken for file in language_documents(ruleset, ENGLISH))

    for section, entries in ruleset.sections.items():
        if style(section) != "rules" or section in _REFUSED_WHEN_EMPTY + _COMPLETE_WITH_ONE_KEY:
            continue
        peers, knows_peers = _Peers(ruleset, section, is_real), not ruleset.might_mention(section)
        for entry in entries.values():
            if entry.id in used or not _could_be_patch(audit, entry) or not (keys := peers.keys_of(entry)):
                continue
            is_offered = section in _OFFERED_WITH and keys >= _OFFERED_WITH[section] and not nearest_id(audit, entry)
            is_fragment = knows_peers and not is_offered and peers.is_fragment(entry)
            if (keys <= _SCRIPT_KEYS or is_fragment) and not is_template(audit, entry):
                message = (
                    f"`{entry.id}` looks like a patch, but `{section}` has nothing with that id, so the game makes"
                    f" a nearly empty entry that nothing uses.{nearest_id(audit, entry)}"
                )
                name = entry.names[0]
                meant = ruleset.speller(section).meant(entry.id) if audit.shows(name) else None
                yield Problem(name, message, entry=entry, fix=rewrite(name, meant))


def _could_be_patch(audit: Audit, entry: Entry) -> bool:
    return (
        len(entry.merged.by_key) <= MOST_PATCH_KEYS
        and _FOUNDING_KEYS.isdisjoint(entry.merged.by_key)
        and _FINDING_KEYS.isdisjoint(entry.merged.by_key)
        and entry.whole
        and audit.shows(entry.names[0])
        and not audit.ruleset.might_mention(entry.id)
    )


class _Peers:
    """What the entries of a section usually hold."""

    def __init__(self, ruleset: Ruleset, section: str, is_real: Callable[[Entry], bool]) -> None:
        self._ruleset = ruleset
        self._entries = ruleset.entries(section)
        self._naming = frozenset((*id_keys(section), *VERBS))
        self._is_real = is_real
        self._verdicts: dict[frozenset[str], bool] = {}

    def keys_of(self, entry: Entry) -> frozenset[str]:
        return frozenset(entry.merged.by_key) - self._naming

    def is_fragment(self, entry: Entry) -> bool:
        """Whether it lacks most of the usual keys, and nothing shows that it is whole all the same."""
        keys = self.keys_of(entry)
        usual = self._usual if len(self._entries) >= _FEWEST_PEERS else self._keys_of_namesake(entry)
        return 2 * len(keys & usual) < len(usual) and not self._is_real(entry) and not self._suffice(keys)

    @cached_property
    def _usual(self) -> frozenset[str]:
        counts = Counter(chain.from_iterable(entry.merged.by_key for entry in self._entries.values()))
        return frozenset(key for key, count in counts.items() if 2 * count > len(self._entries)) - self._naming

    def _keys_of_namesake(self, entry: Entry) -> frozenset[str]:
        name = self._ruleset.speller(entry.section).nearest(entry.id, edits=1)
        return self.keys_of(self._entries[name]) if name else frozenset()

    @cached_property
    def _by_keys(self) -> dict[frozenset[str], list[Entry]]:
        groups = defaultdict(list)
        for entry in self._entries.values():
            if len(entry.merged.by_key) <= MOST_PATCH_KEYS:
                groups[self.keys_of(entry)].append(entry)
        return groups

    def _suffice(self, keys: frozenset[str]) -> bool:
        """Whether a real entry makes do with these keys, or a whole series in the mod that has nothing to patch."""
        if keys not in self._verdicts:
            twins, base = self._by_keys[keys], self._ruleset.mods[0].id
            series = sum(twin.names[0].source.mod == base for twin in twins)
            self._verdicts[keys] = series >= _SHORTEST_SERIES or any(map(self._is_real, twins))
        return self._verdicts[keys]

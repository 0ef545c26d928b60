"""Patches for an id that does not exist, from which the game makes a new and nearly empty entry."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from auditor.checks.context import Audit, check
from auditor.checks.references import sections_of
from auditor.loading.nodes import Scalar
from auditor.loading.problems import Problem
from auditor.loading.ruleset import Entry
from auditor.loading.sections import VERBS, id_keys, style
from auditor.loading.strings import strings
from auditor.spelling import did_you_mean

# The game refuses an empty entry in these sections, and the rules that say so add `lost_patch_hint`.
_REFUSED_WHEN_EMPTY = ("armors", "units", "soldiers")
# The game looks these up by names of its own, and any one key is a whole entry.
_COMPLETE_WITH_ONE_KEY = ("interfaces", "musics", "cutscenes", "soundDefs", "customPalettes", "MCDPatches")
_SCRIPT_KEYS = frozenset(("tags", "scripts"))
_FEWEST_PEERS = 5


def lost_patch_hint(audit: Audit, entry: Entry) -> str:
    """A sentence to append to the message about an entry that lacks a key it cannot do without."""
    if "new" in entry.definitions[0].by_key:
        return ""
    if len(entry.merged.by_key) > 6:  # a real definition with one key forgotten
        return ""
    return f" If this is a patch, nothing with that id exists at this point.{_suggestion(audit, entry)}"


def _suggestion(audit: Audit, entry: Entry) -> str:
    if not audit.shows(entry.names[0]):
        return ""
    return did_you_mean(entry.id, (name for name in audit.ruleset.entries(entry.section) if name != entry.id))


@check
def orphan_patch(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    translated = cache(lambda: strings(ruleset))
    used = {
        (section, use.node.text)
        for use in audit.references
        if isinstance(use.node, Scalar)
        for section in sections_of(use.shape)
    }
    for section, entries in ruleset.sections.items():
        if style(section) != "rules" or section in _REFUSED_WHEN_EMPTY + _COMPLETE_WITH_ONE_KEY:
            continue
        naming = {*id_keys(section), *VERBS}
        usual = _usual_keys(list(entries.values())) - naming
        for entry in entries.values():
            keys = entry.merged.by_key.keys() - naming
            if not (keys and entry.whole and audit.shows(entry.names[0])) or "new" in entry.definitions[0].by_key:
                continue
            if not (keys <= _SCRIPT_KEYS or 2 * len(keys & usual) < len(usual)):
                continue
            if (section, entry.id) in used or ruleset.might_mention(entry.id) or _named_elsewhere(audit, entry):
                continue
            if keys <= _SCRIPT_KEYS or entry.id not in translated():
                message = (
                    f"`{entry.id}` looks like a patch, but `{section}` has nothing with that id, so the game makes"
                    f" a nearly empty entry that nothing uses.{_suggestion(audit, entry)}"
                )
                yield Problem("orphan-patch", entry.names[0], message, entry=entry)


def _usual_keys(entries: list[Entry]) -> set[str]:
    """The keys that most entries of a section have."""
    if len(entries) < _FEWEST_PEERS:
        return set()
    counts = Counter(key for entry in entries for key in entry.merged.by_key)
    return {key for key, count in counts.items() if 2 * count > len(entries)}


def _named_elsewhere(audit: Audit, entry: Entry) -> bool:
    """Sections are also linked by equal ids: an item with its research topic, article or unit."""
    return any(entry.id in entries for section, entries in audit.ruleset.sections.items() if section != entry.section)

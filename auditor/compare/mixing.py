"""Scripts and tags of two versions of a mod in one scene, so that one edit can be taken back alone."""

from collections.abc import Mapping

from auditor.queries.project import Project
from auditor.ruleset.merged import Entry
from auditor.scripts.load.library import Chain, Scripts
from auditor.scripts.load.script import Script

Side = tuple[str, str]  # a hook, and `before` or `after` an entry's own script


class MixedScripts(Scripts):
    """Those of the newer version, but an entry of the older one keeps its own. `chains` replaces global scripts."""

    def __init__(self, old: Project, new: Project, chains: Mapping[Side, Chain] | None = None) -> None:
        vars(self).update(vars(new.scripts))
        self._old, self._new, self._chains = old, new, chains or {}
        self.hooks: set[str] = set()  # those that have been asked for

    def before(self, hook: str) -> Chain:
        self.hooks.add(hook)
        return self._chains.get((hook, "before"), self._new.scripts.before(hook))

    def after(self, hook: str) -> Chain:
        return self._chains.get((hook, "after"), self._new.scripts.after(hook))

    def own(self, hook: str, entry: Entry) -> Script | None:
        return self._home(entry).own(hook, entry)

    def tags(self, entry: Entry) -> dict[str, int]:
        return self._home(entry).tags(entry)

    def _home(self, entry: Entry) -> Scripts:
        is_old = self._old.ruleset.entries(entry.section).get(entry.id) is entry
        return self._old.scripts if is_old else self._new.scripts

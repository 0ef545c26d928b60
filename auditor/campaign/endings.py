"""What wins the game: a cutscene with `winGame`, after a battle, a topic or an event."""

from auditor.campaign.graph import VICTORY, Facts
from auditor.campaign.reading import text
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag


def victory_by(ruleset: Ruleset, entry: Entry, *keys: str) -> Facts:
    """The victory, if one of these keys names a cutscene that wins."""
    for key in keys:
        name = text(entry, key)
        cutscene = ruleset.entries("cutscenes").get(name)
        if flag(cutscene, "winGame", name == "winGame") if cutscene else name == "winGame":
            return {VICTORY: entry.place(key)}
    return {}

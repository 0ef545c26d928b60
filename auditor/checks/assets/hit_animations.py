"""The two sets from which a hit is drawn: one for blasts, and one for all else."""

from collections.abc import Iterator

from auditor.checks.assets.art import frames
from auditor.lint.audit import Audit, fact
from auditor.lint.places import wrong_everywhere
from auditor.lint.registry import Needs, rule
from auditor.ruleset.layering import original_games
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem, reported
from auditor.syntax.scalars import as_int

_BLASTS, _HITS = "X1.PCK", "SMOKE.PCK"
_BLAST_FRAMES_OF_UFO = 8


@rule("hit-animation-from-other-set", Needs.OTHER_FILES)
def hit_animation_from_other_set(audit: Audit) -> Iterator[Problem]:
    explodes: dict[Entry, bool] = {}
    for attack in audit.model.attacks:
        if not attack.is_butt and attack.ammo.entry.whole and (attack.explodes or attack.mode.ranged):
            explodes[attack.ammo.entry] = attack.explodes
    shown = ((node, item) for item in explodes if (node := item.get("hitAnimation")) and audit.shows(node))
    verdicts = ((node, item if _is_in_other_set(audit, node, explodes[item]) else None) for node, item in shown)
    for node, item in wrong_everywhere(verdicts):
        kind, used, other = ("a blast", _BLASTS, _HITS) if explodes[item] else ("no blast", _HITS, _BLASTS)
        lack = f"`{item.id}` has {kind}, so its `hitAnimation` counts in `{used}`"
        message = f"{lack}. Only `{other}` has frame {as_int(node)}, and nothing is drawn."
        cause = reported("unintended-blast") if audit.shows(item.place("damageType")) else ()
        yield Problem(node, message, item, rests_on=cause)


def _is_in_other_set(audit: Audit, node: Node, explodes: bool) -> bool:
    index, mod = as_int(node), audit.ruleset.mod_of(node)
    used, other = (_BLASTS, _HITS) if explodes else (_HITS, _BLASTS)
    if index is None or audit.ruleset.might_mention(used):
        return False
    if not frames(audit).is_shared(used, index):
        return index in frames(audit).filled(other, mod) and index not in frames(audit).filled(used, mod)
    # The two sets share as many indexes as the original `SMOKE.PCK` has frames, which is more than `X1.PCK` has.
    is_past_the_blasts = explodes and index >= _BLAST_FRAMES_OF_UFO and _has_sets_of_ufo(audit)
    return is_past_the_blasts and index not in frames(audit).filled(_BLASTS)


@fact
def _has_sets_of_ufo(audit: Audit) -> bool:
    mods = audit.ruleset.mods
    is_replaced = any(mod.files.find(f"UFOGRAPH/{name}") for mod in mods for name in (_BLASTS, _HITS))
    return [game for mod in mods for game in original_games(mod)] == ["UFO"] and not is_replaced

"""Images that a ruleset names, such as backgrounds and the pictures of articles."""

import re
from collections.abc import Iterator

from auditor.checks.assets.art import graphics
from auditor.checks.assets.drawn import image_uses
from auditor.checks.geoscape.articles import optional_images, unshown_images
from auditor.findings import Effect
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.syntax.edits import rewrite
from auditor.syntax.nodes import Node, Scalar
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text

# The game loads every such file of the original, and nothing in the rulesets says which there are.
_LIKE_AN_ORIGINAL = re.compile(r"[A-Z0-9_]{1,8}\.(SCR|SPK|BDY|PCK)")
# The engine makes these itself, or loads them by name.
_BUILT_IN = re.compile(r"ALT(?:GEOBORD|BACK07)\.SCR|TAC0[01]\.SCR|(?:ICONS|\w+BORD2?)\.PCK")


@rule("missing-image", Needs.OTHER_FILES)
def missing_image(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    names = ((use, use.node.text) for use in image_uses(audit) if isinstance(use.node, Scalar) and use.node.text)
    unknown = [(use, name) for use, name in names if _is_absent(audit, name, use.node)]
    unshown, optional = (unshown_images(audit), optional_images(audit)) if unknown else (set(), set())
    for use, name in unknown:
        deletion = ruleset.deleted.get(("extraSprites", name))
        related = ((deletion, "deleted here"),) if deletion else ()
        is_set = name in ruleset.entries("extraSprites")
        lack = "is a set and not a single image" if is_set else "is not in `extraSprites`"
        for node in use.places:
            if node not in unshown and (deletion or audit.shows(node)):
                is_optional = node in optional and "_CPAL" not in name
                outcome = "the article has no picture" if is_optional else "the game crashes when it is to show it"
                hint = "" if is_set else ruleset.speller("extraSprites").did_you_mean(name)
                message = f"`{use.key}` names `{name}`, which {lack}, so {outcome}.{hint}"
                effect: Effect = "misbehaves" if is_optional else "crashes"
                is_slip = hint and not deletion and as_text(node) == name
                fix = rewrite(node, ruleset.speller("extraSprites").meant(name)) if is_slip else None
                yield Problem(node, message, help=_misplaced(audit, name), related=related, effect=effect, fix=fix)


def _is_absent(audit: Audit, name: str, named_at: Node) -> bool:
    if name in graphics(audit).images or _BUILT_IN.fullmatch(name) or audit.ruleset.might_mention(name):
        return False
    if not _LIKE_AN_ORIGINAL.fullmatch(name):
        return True
    own = bool(audit.presence.namesake(name)) or _is_slip_for_own_image(audit, name, named_at)
    return audit.presence.lacks(f"GEOGRAPH/{name}", named_at, own)


def _is_slip_for_own_image(audit: Audit, name: str, named_at: Node) -> bool:
    meant = audit.ruleset.speller("extraSprites").meant(name) if audit.shows(named_at) else None
    return bool(meant and audit.ruleset.entries("extraSprites")[meant].names[0].source.mod == named_at.source.mod)


def _misplaced(audit: Audit, name: str) -> str | None:
    stray = audit.presence.namesake(name) if _LIKE_AN_ORIGINAL.fullmatch(name) else None
    return f"There is `{stray}`, but the game takes such files only from `GEOGRAPH` and `UFOGRAPH`." if stray else None

"""Images that a ruleset names, such as backgrounds and the pictures of articles."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from auditor.checks.geoscape.articles import unshown_images
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.marked import merged_values
from auditor.syntax.nodes import Scalar
from auditor.syntax.problems import Problem

# The game loads every such file of the original, and nothing in the rulesets says which there are.
_ORIGINAL = re.compile(r"[A-Z0-9_]{1,8}\.(SCR|SPK|BDY|PCK)|ALTGEOBORD\.SCR|ALTBACK07\.SCR")
_LOADED_FOLDERS = ("GEOGRAPH", "UFOGRAPH")


@rule("missing-image")
def missing_image(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    declared = ruleset.entries("extraSprites")
    unknown = [
        (use, use.node.text)
        for use in merged_values(ruleset, "x-image")
        if isinstance(use.node, Scalar) and use.node.text and use.node.text not in declared
        if not _ORIGINAL.fullmatch(use.node.text) and not ruleset.might_mention(use.node.text)
    ]
    if not unknown:
        return
    paths = (PurePosixPath(name.upper()) for mod in ruleset.mods for name in mod.files.names())
    brought = {path.stem for path in paths if str(path.parent) in _LOADED_FOLDERS}
    unshown = unshown_images(audit)
    for use, name in unknown:
        deletion = ruleset.deleted.get(("extraSprites", name))
        places = [node for node in use.places if node not in unshown and (deletion or audit.shows(node))]
        if places and name.rpartition(".")[0] not in brought:
            hint = ruleset.speller("extraSprites").did_you_mean(name)
            message = f"`{use.key}` names `{name}`, which is not in `extraSprites`.{hint}"
            related = ((deletion, "deleted here"),) if deletion else ()
            yield from (Problem(node, message, related=related) for node in places)

"""What the loader and the rules report, before it is filtered and turned into a finding."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from auditor.findings import Effect
from auditor.syntax.nodes import Node

if TYPE_CHECKING:
    from auditor.ruleset.merged import Entry

OtherPlaces = tuple[tuple[Node, str], ...]


@dataclass(frozen=True)
class Problem:
    node: Node  # the text to change
    message: str  # no line numbers in here: baselines must survive moved lines
    entry: Entry | None = None  # by default the entry that `node` is written in
    key: str | None = None  # by default the key that `node` is written under
    help: str | None = None  # by default the help line of the rule's page
    # Other places that take part, each with a few words. When `node` lies in a master, the finding moves to
    # the first of these that lies in an audited mod, and stays hidden if there is none.
    related: OtherPlaces = ()
    magnitude: float | None = None  # how far off it is; within one rule, larger is worse
    meant: str | None = None  # the key that `node` misspells; what follows from its absence is not reported
    effect: Effect | None = None  # by default that of the rule's page
    rule: str = ""  # a rule leaves this to the runner; the loader and other passes that serve many rules set it

"""What the loader and the rules report, before it is filtered and turned into a finding."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from auditor.findings import Effect, Fix, Severity
from auditor.syntax.nodes import Node

OtherPlaces = tuple[tuple[Node, str], ...]


class Named(Protocol):
    """An entry, of which a problem needs no more than this."""

    @property
    def section(self) -> str: ...

    @property
    def id(self) -> str: ...


class Fault(NamedTuple):
    """Something wrong with a problem's entry or line. A problem that rests on it gives way to one that explains it."""

    kind: str
    name: str = ""


Faults = tuple[Fault, ...]

MISREAD_LINE: Faults = (Fault("misread line"),)  # the game does not read the line as it was meant


def unset(*keys: str) -> Faults:
    """The entry lacks one of these keys, at any depth."""
    return tuple(Fault("unset key", key) for key in keys)


def reported(*rules: str) -> Faults:
    """One of these rules reports the entry. Every problem explains this for its own rule."""
    return tuple(Fault("reported by", rule) for rule in rules)


@dataclass(frozen=True)
class Problem:
    node: Node  # the text to change
    message: str  # no line numbers in here: baselines must survive moved lines
    entry: Named | None = None  # by default the entry that `node` is written in
    key: str | None = None  # by default the key that `node` is written under
    help: str | None = None  # by default the help line of the rule's page
    # Other places that take part, each with a few words. When `node` lies in a master, the finding moves to
    # the first of these that lies in an audited mod, and stays hidden if there is none.
    related: OtherPlaces = ()
    magnitude: float | None = None  # how far off it is; within one rule, larger is worse
    effect: Effect | None = None  # by default that of the rule's page
    severity: Severity | None = None  # likewise
    explains: Faults = ()
    rests_on: Faults = ()
    # A clause, such as "`STR_LAMP` is deleted". People see the findings that have the same one as one finding.
    cause: str | None = None
    # For a crash in play: the entries that the game must all meet. By default the problem's own; () for none.
    when_met: tuple[Named, ...] | None = None
    fix: Fix | None = None  # edits of the file of `node`; see `edits`. The rule's page must have a `Fix` line.
    rule: str = ""  # a rule leaves this to the runner; the loader and other passes that serve many rules set it

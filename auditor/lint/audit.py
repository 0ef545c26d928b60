"""What a rule may look at."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import ClassVar, TypeVar, TypeVarTuple, cast

from auditor.assets.presence import Presence
from auditor.battles.battles import Battles
from auditor.campaign.campaign import Campaign
from auditor.damage.lineup import Lineup
from auditor.lint import catalog
from auditor.lint.stopwatch import Stopwatch
from auditor.model.model import Model, build_model
from auditor.progress import Progress, silent
from auditor.ruleset.marked import Marked, merged_values
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.strings import ENGLISH, language_documents
from auditor.scripts.load.library import Scripts, load_scripts
from auditor.settings import Settings
from auditor.syntax.document import Document
from auditor.syntax.nodes import Node, Scalar

T = TypeVar("T")
About = TypeVarTuple("About")


def fact(work_out: Callable[["Audit", *About], T]) -> Callable[["Audit", *About], T]:
    """For what several rules need: it is worked out once for the same arguments, and is kept with the audit."""

    @wraps(work_out)
    def timed(audit: "Audit", *about: *About) -> T:
        with audit.stopwatch.timing(f"({work_out.__name__.strip('_')})"):
            return work_out(audit, *about)

    @wraps(work_out)
    def known(audit: "Audit", *about: *About) -> T:
        return audit.recall(timed, *about)

    return known


def lasting(make: Callable[[], T]) -> Callable[["Audit"], T]:
    """For a store of answers that follow from their questions alone, so that no edit can change them."""

    def known(audit: "Audit") -> T:
        if make not in audit.stores:
            audit.stores[make] = make()
        return cast(T, audit.stores[make])

    return known


@dataclass(eq=False)
class Audit:
    ruleset: Ruleset
    settings: Settings = field(default_factory=Settings)
    masters: bool = False  # whether findings in the masters are wanted too
    progress: Progress = silent
    cells: int = 0  # how many cells of the matrix the rules have looked at
    unjudged: int = 0  # how many attacks have figures that rest on something unsupported
    facts: dict[object, object] = field(default_factory=dict, init=False, repr=False)  # see `fact`
    stores: dict[object, object] = field(default_factory=dict, init=False, repr=False)  # see `lasting`
    stopwatch: Stopwatch = field(default_factory=Stopwatch, init=False, repr=False)
    # What could not be judged. Each is said once, however often it is added.
    remarks: list[str] = field(default_factory=list, init=False, repr=False)
    # For `Needs.FINDINGS`: the rules that ignore comments name where these found nothing.
    idle_ignores: list[Scalar] = field(default_factory=list, init=False, repr=False)

    is_live: ClassVar[bool] = False  # whether it outlasts edits, and so keeps the problems of rules too

    def recall(self, work_out: Callable[["Audit", *About], T], *about: *About) -> T:
        key = work_out, *about
        if key not in self.facts:
            self.facts[key] = work_out(self, *about)
        return cast(T, self.facts[key])

    def threshold(self, rule: str, name: str) -> float:
        return self.settings.thresholds.get(rule, {}).get(name, catalog.page(rule).thresholds[name])

    def shows(self, node: Node) -> bool:
        """Whether a finding at this place would be shown; rules may skip work where it would not."""
        return self.masters or node.source.mod in self.ruleset.audited

    @cached_property
    def documents(self) -> list[Document]:
        """The `.rul` files in which findings are shown."""
        documents = self.ruleset.documents
        return [document for document in documents if self.masters or document.source.mod in self.ruleset.audited]

    @cached_property
    @fact
    def english_documents(self) -> list[Document]:
        """The English language files in which findings are shown. The engine's own belong to no mod."""
        documents = language_documents(self.ruleset, ENGLISH)
        return [each for each in documents if each.source.mod and self.shows(Node(each.source, 1, 1))]

    @cached_property
    def yaml_documents(self) -> list[Document]:
        """As `documents`, with each `metadata.yml` and the English language files."""
        metadata = [mod.metadata for mod in self.ruleset.mods if mod.metadata and (self.masters or mod.audited)]
        return [*metadata, *self.documents, *self.english_documents]

    @cached_property
    @fact
    def model(self) -> Model:
        return build_model(self.ruleset)

    @cached_property
    @fact
    def presence(self) -> Presence:
        return Presence(self.ruleset)

    @cached_property
    @fact
    def battles(self) -> Battles:
        # In a live session, sharing it would make the battles depend on all that the rules on pictures read.
        return Battles(self.ruleset, Presence(self.ruleset) if self.is_live else self.presence)

    @cached_property
    @fact
    def campaign(self) -> Campaign:
        return Campaign(self.battles)

    @cached_property
    @fact
    def lineup(self) -> Lineup:
        return Lineup(self.model, self.campaign)

    @cached_property
    @fact
    def scripts(self) -> Scripts:
        return load_scripts(self.ruleset)

    @cached_property
    @fact
    def references(self) -> list[Marked]:
        """Every name that refers to something, after the whole load."""
        return merged_values(self.ruleset, "x-refers-to")

    @cached_property
    @fact
    def names_in_use(self) -> frozenset[str]:
        return frozenset(use.node.text for use in self.references if isinstance(use.node, Scalar))

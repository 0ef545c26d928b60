"""What a rule is: one function that bears the rule's name, and says what it needs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum

from auditor.lint.audit import Audit
from auditor.syntax.document import Document
from auditor.syntax.problems import Faults, Problem

Find = Callable[[Audit], Iterable[Problem]]
FindInFile = Callable[[Audit, Document], Iterable[Problem]]


class Needs(IntEnum):
    """The most that a rule looks at, from the cheapest to the dearest."""

    ONE_FILE = 1
    MERGED_RULES = 2
    OTHER_FILES = 3  # pictures, sounds, maps, texts
    CAMPAIGN = 4
    MATRIX = 5
    FINDINGS = 6  # those of all other rules


@dataclass(frozen=True, eq=False)
class Rule:
    name: str  # also names its page in `rules/`
    needs: Needs
    find: Find
    find_in_file: FindInFile | None = None  # for a rule that needs one file
    rests_on: Faults = ()  # as `Problem.rests_on`, for all its problems
    is_part: bool = False  # see `part_of`
    any_yaml: bool = False  # see `file_rule`
    apart: bool = False  # it runs a matrix of its own and needs no campaign, so a second core can take it


def rule(
    name: str, needs: Needs = Needs.MERGED_RULES, rests_on: Faults = (), apart: bool = False
) -> Callable[[Find], Rule]:
    """Make a rule of a function. It counts once it stands in any module under `auditor/checks/`."""
    return lambda find: Rule(name, needs, find, rests_on=rests_on, apart=apart)


def file_rule(name: str, rests_on: Faults = (), any_yaml: bool = False) -> Callable[[FindInFile], Rule]:
    """As `rule`, for a function that judges one ruleset by itself; with `any_yaml`, metadata and texts too."""

    def register(find_in_file: FindInFile) -> Rule:
        def find(audit: Audit) -> Iterable[Problem]:
            for document in audit.yaml_documents if any_yaml else audit.documents:
                yield from find_in_file(audit, document)

        return Rule(name, Needs.ONE_FILE, find, find_in_file, rests_on, any_yaml=any_yaml)

    return register


def part_of(
    name: str, needs: Needs = Needs.MERGED_RULES, rests_on: Faults = (), apart: bool = False
) -> Callable[[Find], Rule]:
    """A part of a rule that needs more than the rule's own function, and so runs, or is skipped, apart from it."""
    return lambda find: Rule(name, needs, find, rests_on=rests_on, is_part=True, apart=apart)


def pick(name: str, problems: Iterable[Problem]) -> list[Problem]:
    """One rule's share of what a pass that serves many rules has found."""
    return [problem for problem in problems if problem.rule == name]

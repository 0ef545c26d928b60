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


@dataclass(frozen=True)
class Rule:
    name: str  # also names its page in `rules/`
    needs: Needs
    find: Find
    find_in_file: FindInFile | None = None  # for a rule that needs one file
    rests_on: Faults = ()  # as `Problem.rests_on`, for all its problems


def rule(name: str, needs: Needs = Needs.MERGED_RULES, rests_on: Faults = ()) -> Callable[[Find], Rule]:
    """Make a rule of a function. It counts once it stands in any module under `auditor/checks/`."""
    return lambda find: Rule(name, needs, find, rests_on=rests_on)


def file_rule(name: str, rests_on: Faults = ()) -> Callable[[FindInFile], Rule]:
    """As `rule`, for a function that judges one ruleset file by itself."""

    def register(find_in_file: FindInFile) -> Rule:
        def find(audit: Audit) -> Iterable[Problem]:
            for document in audit.documents:
                yield from find_in_file(audit, document)

        return Rule(name, Needs.ONE_FILE, find, find_in_file, rests_on)

    return register

"""Take out of a graph the tests whose answer is already settled where they are asked.

A script that returns early leaves conditions such as "the hit landed, and the armor has this tag" behind, inside a
branch that is only taken when the hit landed. Such a condition looks random, though only the tag decides it.
"""

import operator

from auditor.symbolic.terms import COMPARISONS, Select, Term, Value, graph, random_terms, rebuilt, select

_ROUNDS = 4  # each answer that is settled can settle others
_MOST_TERMS = 20_000  # the sets of answers take memory by the square of this

Answers = int  # a set, with one bit for "this term is 0" and one for "this term is not 0"


def simplified(value: Value) -> Value:
    """An equal number, in which each choice asks first for what is not random."""
    if len(graph([value])) > _MOST_TERMS:
        return value
    for _ in range(_ROUNDS):
        before, value = value, _without_settled_tests(value)
        if value is before:
            break
    return _known_tests_first(value)


class _Logic:
    """What follows from a term being true (not 0) or false."""

    def __init__(self, terms: list[Term]) -> None:
        self._numbers = {term: number for number, term in enumerate(terms)}
        self._follows: dict[tuple[Term, bool], Answers] = {}
        for term in terms:
            for truth in (False, True):
                answers = self._bit(term, truth)
                for part, its_truth in _implied(term, truth):
                    answers |= self._follows.get((part, its_truth), 0)
                self._follows[term, truth] = answers

    def follows(self, term: Term, truth: bool) -> Answers:
        return self._follows[term, truth]

    def answer(self, term: Value, known: Answers) -> bool | None:
        """A term is settled if the opposite would contradict what is known."""
        if term not in self._numbers:
            return None
        for truth in (False, True):
            if known & self._bit(term, truth):
                return truth
            if any(known & self._bit(part, not its_truth) for part, its_truth in _implied(term, truth)):
                return not truth
        return None

    def _bit(self, term: Term, truth: bool) -> Answers:
        return 1 << (2 * self._numbers[term] + truth)


def _implied(term: Term, truth: bool) -> list[tuple[Term, bool]]:
    """The arguments whose truth is certain when the term has this one."""
    if type(term) is Select:
        condition, then, otherwise = term.args
        for taken, branch, other in ((True, then, otherwise), (False, otherwise, then)):
            if not isinstance(other, Term) and bool(other) != truth:
                return [(condition, taken)] + [(branch, truth)] * isinstance(branch, Term)
    elif term.label in COMPARISONS and len(unknown := [arg for arg in term.args if isinstance(arg, Term)]) == 1:
        at_zero = term.label(*(0 if isinstance(arg, Term) else arg for arg in term.args))
        if at_zero != truth:
            return [(unknown[0], True)]
        if term.label is (operator.eq if truth else operator.ne):
            return [(unknown[0], False)]
    return []


def _without_settled_tests(value: Value) -> Value:
    terms = graph([value])
    logic = _Logic(terms)
    known: dict[Value, Answers] = {value: 0}  # what holds on every way from the top to each term
    for term in reversed(terms):
        for position, arg in enumerate(term.args):
            if isinstance(arg, Term):
                answers = known[term]
                if type(term) is Select and position:
                    answers |= logic.follows(term.args[0], position == 1)
                known[arg] = known.get(arg, answers) & answers

    done: dict[Term, Value] = {}
    for term in terms:
        args = [done[arg] if isinstance(arg, Term) else arg for arg in term.args]
        if type(term) is Select:
            for condition in (term.args[0], args[0]):
                if (answer := logic.answer(condition, known[term])) is not None:
                    args[0] = int(answer)
            for position in (1, 2):
                branch = term.args[position]
                answer = logic.answer(branch, known[term] | logic.follows(term.args[0], position == 1))
                if answer is False or (answer and branch.label in COMPARISONS):
                    args[position] = int(answer)
        done[term] = rebuilt(term, tuple(args))
    return done.get(value, value)


def _known_tests_first(value: Value) -> Value:
    """Turn "if a and b" into "if b, then if a", where only `a` is random."""
    terms = graph([value])
    random = random_terms(terms)
    done: dict[Term, Value] = {}
    parts: dict[Term, tuple[Value, Value]] = {}  # of a condition: what is not random, and what is

    def parts_of(condition: Value) -> tuple[Value, Value]:
        return parts[condition] if isinstance(condition, Term) else (condition, 1)

    for term in terms:
        args = [done[arg] if isinstance(arg, Term) else arg for arg in term.args]
        if type(term) is Select and term.args[0] in random:
            fixed, by_chance = parts[term.args[0]]
            done[term] = select(fixed, select(by_chance, *args[1:]), args[2])
        else:
            done[term] = rebuilt(term, tuple(args))
        if term not in random:
            parts[term] = done[term], 1
        elif type(term) is Select and term.args[2] == 0:
            (fixed, by_chance), (more_fixed, more_by_chance) = map(parts_of, term.args[:2])
            parts[term] = select(fixed, more_fixed, 0), select(by_chance, more_by_chance, 0)
        else:
            parts[term] = 1, done[term]
    return done.get(value, value)

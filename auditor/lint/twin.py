"""A worker for systems without `fork`, such as Windows: a second Python that loads the same mods for itself.

It comes late by that much, and takes the jobs that are still left. If there are none, it is ended unheard.
"""

import gc
import os
import pickle
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from auditor.lint.audit import Audit
from auditor.lint.outcome import Found, Receiver, Sender, Work, outcome_of, sources_of_both, take_over
from auditor.lint.registry import Rule

LoadAgain = Callable[[], tuple[Audit, list[Rule]]]
TakeJobs = Callable[[Audit, Sequence[Rule], int], Found]  # the last argument is the pipe of `handed_out`

# With `-P` nothing is imported from the current folder, which may be a mod's.
_START = ["-P", "-c", f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(sys.argv[1])"]


@contextmanager
def twin(load_again: LoadAgain, take_jobs: TakeJobs, audit: Audit, rules: Sequence[Rule], pipe: int) -> Iterator[Work]:
    """Gives a function that waits for the twin's problems. There are none if it could not start, or has died."""
    with ExitStack() as stack:
        try:
            orders = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)), "orders")
            orders.write_bytes(pickle.dumps((load_again, take_jobs, _fingerprint(audit, rules))))
            command = [sys.executable, *_START, str(orders), *map(str, sys.path)]
            process = subprocess.Popen(command, stdin=pipe, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        except (OSError, pickle.PicklingError, TypeError, AttributeError):  # the last three are pickle's refusals
            result: Work = dict
        else:
            stack.enter_context(process)
            stack.callback(process.kill)
            result = partial(_heard_from, process, audit)
        yield result


def can_start_a_twin() -> bool:
    """Not where Python is built into some other program."""
    return Path(sys.executable or "").name.lower().startswith("python")


def serve(orders: str) -> None:
    """All that the twin does. It takes no job unless it has loaded the very same text."""
    gc.disable()
    load_again, take_jobs, fingerprint = pickle.loads(Path(orders).read_bytes())
    audit, rules = load_again()
    if _fingerprint(audit, rules) == fingerprint:
        outcome = outcome_of(partial(take_jobs, audit, rules, sys.stdin.fileno()), audit)
        Sender(sys.stdout.buffer, sources_of_both(audit.ruleset)).dump(outcome)
        sys.stdout.flush()
    os._exit(0)


def _heard_from(process: "subprocess.Popen[bytes]", audit: Audit) -> Found:
    assert process.stdout
    try:
        outcome = Receiver(process.stdout, sources_of_both(audit.ruleset)).load()
    except (EOFError, pickle.UnpicklingError):
        return {}
    return take_over(outcome, audit)


def _fingerprint(audit: Audit, rules: Sequence[Rule]) -> tuple[object, ...]:
    files = [(source.path, zlib.crc32(source.stored.data)) for source in sources_of_both(audit.ruleset)]
    return files, audit.settings, sorted((rule.name, rule.needs, rule.is_part) for rule in rules)

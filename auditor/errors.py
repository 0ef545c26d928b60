"""The one exception that callers need to catch."""


class AuditError(Exception):
    """The audit could not run. The message gives the cause, the place and, where there is one, the remedy."""


class NothingEarlierError(AuditError):
    """There is no earlier version to compare with, and nobody has made a mistake."""


class NoSuchModError(NothingEarlierError):
    """The earlier version is there, but lacks this mod."""

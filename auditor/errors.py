"""The one exception that callers need to catch."""


class AuditError(Exception):
    """The audit could not run. The message gives the cause, the place and, where there is one, the remedy."""

"""Errors whose message is meant for the user as it stands."""


class SiteError(Exception):
    """Something could not be done. The message names the cause."""


class InputError(SiteError):
    """What was typed or saved cannot be read."""


class NotFoundError(SiteError):
    """The input was readable, but the log holds no such thing."""


class StorageError(SiteError):
    """The database or a file could not be read or written. Nothing was half saved."""


class DamagedError(SiteError):
    """An entry or a file is not as it was written."""

    def __init__(self, message: str = "The log is damaged. `siteapp verify` says where.") -> None:
        super().__init__(message)


# What an entry that is not as it was written can raise while it is read.
UNREADABLE = (
    DamagedError, LookupError, TypeError, ValueError, AttributeError, ArithmeticError,
    AssertionError,
)  # fmt: skip


class RefusedError(SiteError):
    """The input was readable, but the act does not fit how things stand."""


class NewerReleaseError(SiteError):
    """An entry or a file was written by a later siteapp, so this one cannot read it."""


class UnreachableError(SiteError):
    """The office did not answer. Trying again later may do."""


class CancelledError(SiteError):
    """The user stopped a long piece of work. Nothing of it was kept."""


class NotAllowedError(SiteError):
    """This user may not do that."""


class TooManyTriesError(SiteError):
    """Too many sign-ins have failed. Someone may be guessing passwords, and has to wait."""


class StaleAnswerError(SiteError):
    """The run has moved on since this step was shown."""

"""Errors whose message is written for the user."""


class TaclsError(Exception):
    """A request that tacls cannot carry out; the message says why."""


class ProgramError(TaclsError):
    """The user's program is at fault, rather than the way tacls was called."""

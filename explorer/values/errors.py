"""The errors that a user can cause."""


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the line and the cause."""


class UsageError(ValueError):
    """Options that make no sense, alone or together."""

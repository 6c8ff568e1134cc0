"""The exception that every part of the package raises for bad input."""


class InputError(ValueError):
    """Input that was refused. The message gives the place, the cause and the remedy."""

"""The errors that the package raises on purpose."""


class InputError(ValueError):
    """The request is wrong. The message names the cause and the cure. Exit status 2."""


class LimitError(InputError):
    """The request is past a stated limit. The message says how to raise it. Exit status 2."""


class InternalError(RuntimeError):
    """A self-check failed, so no verdict is given. Exit status 70."""

"""What ndcl raises on purpose."""

from typing import Any


class Error(Exception):
    """The base of ndcl's errors."""


class InputError(Error, ValueError):
    """A file, an instance, a scenario or an option that cannot be used."""


class OutputError(Error, OSError):
    """A file that cannot be written."""


class InternalError(Error, RuntimeError):
    """A bug: one of the engine's own results failed its check. `result` is the run's best design, if it had one."""

    result: Any = None


class InputWarning(UserWarning):
    """Input that was read, but perhaps not as it was meant."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run. `result` is what the call would have returned, had its time been up."""

    def __init__(self, result: Any) -> None:
        super().__init__("the best result so far is in this exception's `result`")
        self.result = result

"""What dehn raises, and what it warns of."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """The base of dehn's own exceptions."""

    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ""


class ParseError(Error, ValueError):
    """A text cannot be read. The message shows the place.

    `line` and `column` count from 1, and are None for a fault of the whole text.

    >>> try:
    ...     dehn.Group("<rot, flip | rot^6, flpi^2>")
    ... except dehn.ParseError as error:
    ...     print(error)
    text:1:21: `flpi` is not a generator
      |
    1 | <rot, flip | rot^6, flpi^2>
      |                     ^^^^
    help: did you mean `flip`? (the generators are rot, flip)
    """

    def __init__(self, message: str, cause: str, line: int | None, column: int | None) -> None:
        super().__init__(message, cause, line, column)
        self.cause = cause
        self.line = line
        self.column = column


class UnsuitableError(Error, ValueError):
    """The request does not suit the structure or the certificate."""


class UnknownError(Error):
    """An answer is needed, and there is none. This says nothing of what it would be.

    `cause` is for a program: `timeout`, `memory`, `work`, `too-long`, `checker-limit`,
    `inapplicable`, `symbolic` or `gave-up`. More may come.
    """

    def __init__(self, reason: str, cause: str) -> None:
        super().__init__(reason, cause)
        self.reason = reason
        self.cause = cause

    def __str__(self) -> str:
        return f"the answer is unknown: {self.reason}"


class RejectedError(Error):
    """The checker rejects a certificate, or it is about another problem."""


class ReadingWarning(UserWarning):
    """A text has a second reading, or a name was changed."""


class FaultWarning(RuntimeWarning):
    """The solver has met a bug. No answer is affected, and it is worth reporting."""


def warn(messages: Iterable[str], category: type[Warning] = ReadingWarning) -> None:
    """Blames the nearest caller outside this package."""
    for message in messages:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame and frame.f_globals.get("__name__", "").startswith("dehn."):
            frame = frame.f_back
            level += 1
        warnings.warn(message, category, stacklevel=level)

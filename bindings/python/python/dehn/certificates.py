"""Checking and explaining certificates from anywhere."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _native
from ._decoding import fields, integer
from .errors import UnsuitableError, warn
from .options import DEFAULT, Options, count, settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .structure import Structure

Certificate: TypeAlias = "bytes | bytearray | memoryview | str | os.PathLike[str]"
Format: TypeAlias = Literal["text", "latex", "json", "gap", "tstp", "svg", "coq", "lean", "kernel"]


@dataclass(frozen=True)
class Theorem:
    """A question with its structure, as the checker prints it, and the verified answer.

    `area` bounds how often an equality uses a relation. `meaning` puts a theory's answer in words.
    """

    statement: str
    answer: str
    area: int | None
    meaning: str | None


class Certified:
    """A result that has a certificate."""

    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def certificate(self) -> bytes | None: ...

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the certificate, whole or not at all, and never over a problem file."""
        _native.save(self._need_certificate(), os.fspath(path), DEFAULT)

    def _need_certificate(self) -> bytes:
        if self.certificate is None:
            raise UnsuitableError("nothing was proved, so there is no certificate")
        return self.certificate


def check(
    certificate: Certificate, against: Structure | None = None, **options: Unpack[Options]
) -> list[Theorem]:
    """What the checker finds the bytes or the file to prove. It raises RejectedError if nothing.

    Read the statements, or have them compared with the structure that they should be about.

    >>> reply = dehn.Group("<a | a^6>").order()
    >>> dehn.check(reply.certificate)
    [Theorem(statement='group <a | a^6>\\norder', answer='6', area=None, meaning=None)]
    >>> dehn.check(reply.certificate, against=dehn.Group("<a | a^3>"))
    Traceback (most recent call last):
    dehn.errors.RejectedError: valid, but of another problem:...
    """
    if against is not None and not hasattr(against, "_native"):
        raise TypeError(f"against must be a structure of dehn's, not {type(against).__name__}")
    structure = None if against is None else against._native
    theorems = []
    for it in fields(_native.check(_bytes(certificate, options), structure, settings(options))):
        warn(it["warnings"])
        area = None if it["area"] is None else integer(it["area"])
        theorems.append(Theorem(it["statement"], it["answer"], area, it["meaning"]))
    return theorems


def explain(
    certificate: Certificate,
    format: Format = "text",
    theorem: int | None = None,
    **options: Unpack[Options],
) -> str:
    """Checks the bytes or the file, and writes out its proofs, or that of one theorem.

    Theorems count from 0, as in the list that `check` gives.

    >>> reply = dehn.Group("<a, b | a*b = b*a>").ask("a^2*b = b*a^2")
    >>> "theorem" in dehn.explain(reply.certificate, "lean")
    True
    """
    places = [None if theorem is None else count("theorem", theorem, 0)]
    return explain_each(_bytes(certificate, options), format, places, options)[0]


def explain_each(
    certificate: bytes, format: Format, places: list[int | None], options: Options
) -> list[str]:
    numbers = [None if place is None else place + 1 for place in places]
    explanations = fields(_native.explain(certificate, format, numbers, settings(options)))
    for _, warnings in explanations:
        warn(warnings)
    return [text for text, _ in explanations]


def _bytes(certificate: Certificate, options: Options) -> bytes:
    if isinstance(certificate, str | os.PathLike):
        return _native.load(os.fspath(certificate), settings(options))[1][0]
    if isinstance(certificate, bytes | bytearray | memoryview):
        return bytes(certificate)
    hint = "; an unknown has none" if certificate is None else ""
    raise TypeError(f"a certificate is bytes or a path, not {type(certificate).__name__}{hint}")

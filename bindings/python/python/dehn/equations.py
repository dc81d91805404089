"""The solutions of an equation over a free group."""

from __future__ import annotations

from dataclasses import dataclass, field

from ._decoding import fields
from .certificates import Certified
from .errors import UnknownError
from .words import Assignment, Word, assignment, parse


class Solution(Assignment, Certified):
    """A value for each unknown, with the `certificate` that they solve the equation."""

    certificate: bytes


@dataclass(frozen=True)
class Formula(Certified):
    """Every solution of a linear equation: one unknown in terms of the others, which are free."""

    values: Assignment
    free: tuple[str, ...]
    certificate: bytes = field(repr=False)


@dataclass(frozen=True)
class Family:
    """The values u * v**i * w of the one unknown. Those for -1, 0 and 1 have been checked."""

    u: Word
    v: Word
    w: Word

    def __call__(self, i: int) -> Word:
        return self.u * self.v**i * self.w


class Solutions(list[Solution], Certified):
    """A list of solutions. It is empty only if there is none, and `certificate` then proves that.

    `is_complete` is the solver's word that there are no others, and `reason` says why the list
    ends. Infinitely many may be given by a `formula`, or by `families`.
    """

    certificate: bytes | None
    is_complete: bool
    reason: str
    formula: Formula | None
    families: list[Family]


def solutions(payload: tuple[bytes, list[bytes]]) -> Solutions:
    found, certificates = fields(payload), iter(payload[1])
    result = Solutions()
    result.is_complete, result.reason = found["complete"], found["reason"]
    result.formula, result.families = None, []
    for item in found["items"]:
        if "solution" in item:
            result.append(Solution(assignment(item["solution"])))
            result[-1].certificate = next(certificates)
        elif "formula" in item:
            values = assignment(item["formula"])
            result.formula = Formula(values, tuple(item["free"]), next(certificates))
        elif "family" in item:
            result.families.append(Family(*(parse(item["family"][part]) for part in "uvw")))
    result.certificate = next(certificates, None)
    if not result and result.certificate is None:
        raise UnknownError(result.reason, found["cause"] or "gave-up")
    return result

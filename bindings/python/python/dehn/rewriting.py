"""The results of completion."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeVar

from .certificates import Certified

T = TypeVar("T")


@dataclass(frozen=True)
class RewritingSystem(Certified):
    """Convergent rules. Each is a pair of texts, since a left side need not be freely reduced.

    Given to `complete`, the order, precedence and weights lead to the same rules again.
    """

    rules: tuple[tuple[str, str], ...]
    order: str
    precedence: str
    weights: str | None
    certificate: bytes = field(repr=False)


class NormalForms(list[T], Certified):
    """A normal form for each word or term, with one `certificate` for all.

    If `is_automatic`, they come from an automatic structure. The certificate then shows that each
    word equals its form and that the forms differ, but not that each is the least of its class.
    """

    certificate: bytes
    is_automatic: bool

"""Finitely generated subgroups."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._alphabet import WordLike
from ._decoding import fields
from .certificates import Certified
from .options import Options
from .reply import Reply
from .words import Assignment, Word, assignment, parse

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .group import Group


class Subgroup:
    """The subgroup that some words generate. `G.subgroup` makes one.

    >>> G = dehn.Group("<a, b | a^2, b^3, (a*b)^2>")
    >>> a, b = G.generators
    >>> H = G.subgroup([b])
    >>> H.index(), H.order(), H.is_normal(), a in H
    (<Reply 2>, <Reply 3>, <Reply yes>, False)
    """

    def __init__(self, group: Group, texts: list[str]) -> None:
        self.group = group
        self._texts = texts

    @property
    def generators(self) -> tuple[Word, ...]:
        """The words that it was made from."""
        return tuple(map(parse, self._texts))

    def contains(self, word: WordLike, **options: Unpack[Options]) -> Reply[bool]:
        """Whether the word is in it. `word in H` is the truth value of this."""
        return self.group.ask(f"{self.group._alphabet.word(word)} in {self}", **options)

    def __contains__(self, word: WordLike) -> bool:
        return bool(self.contains(word))

    def index(self, **options: Unpack[Options]) -> Reply[int | float]:
        """The number of its cosets."""
        return self.group.ask(f"index {self}", **options)

    def order(self, **options: Unpack[Options]) -> Reply[int | float]:
        """The number of its elements."""
        return self.group.ask(f"order {self}", **options)

    def is_normal(self, **options: Unpack[Options]) -> Reply[bool]:
        """Whether it is normal in the group."""
        return self.group.ask(f"normal {self}", **options)

    def is_isomorphic(self, other: Any, **options: Unpack[Options]) -> Reply[bool]:
        """For a finite index, whether it is isomorphic to a `Group`, or to what makes one."""
        return self.group.ask(f"{self} isomorphic {self.group._other(other)}", **options)

    def presentation(self, **options: Unpack[Options]) -> SubgroupPresentation:
        """For a finite index, a short presentation.

        >>> found = dehn.Group("<a, b | a^2, b^2>").subgroup(["a*b"]).presentation()
        >>> found.index, len(found.group.generators), found.group.relators
        (2, 1, ())
        """
        payload = _native.simplify(self.group._native, str(self), self.group._settings(options))
        found = fields(payload)
        embedding = None if found["embedding"] is None else assignment(found["embedding"])
        group = self.group._sibling(found["presentation"])
        return SubgroupPresentation(group, int(found["index"]), embedding, payload[1][0])

    def __str__(self) -> str:
        return f"<{', '.join(self._texts)}>"

    def __repr__(self) -> str:
        return f"Subgroup({self})"


@dataclass(frozen=True)
class SubgroupPresentation(Certified):
    """A group that is isomorphic to a subgroup, and its generators' images unless too long."""

    group: Group
    index: int
    embedding: Assignment | None
    certificate: bytes = field(repr=False)


@dataclass(frozen=True)
class ConjugacyClass:
    """A subgroup with its certified index, and the number of its conjugates.

    `action` has each generator's permutation of the right cosets. The subgroup is coset 0.
    """

    subgroup: Subgroup
    index: int
    conjugates: int
    action: dict[str, tuple[int, ...]]


class Subgroups(list[ConjugacyClass], Certified):
    """Classes of subgroups in the order of their indices, with a `certificate` of each index.

    That no class is missing or repeated is not certified. The search was finished for the indices
    up to `whole_to`.
    """

    certificate: bytes | None
    whole_to: int

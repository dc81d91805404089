"""Finitely presented groups."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _native, equations
from ._alphabet import Names, Relation, WordLike, names_of, several
from ._decoding import digits, fields
from .certificates import Certified
from .errors import UnknownError, UnsuitableError
from .options import Options, count
from .presented import Presented
from .reply import Reply
from .subgroup import ConjugacyClass, Subgroup, Subgroups
from .witnesses import Isomorphism, isomorphism
from .words import Word

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Group(Presented):
    """A finitely presented group.

    It is made from a text in any of dehn's languages, from generators and relators, or from a
    group of SnapPy, SymPy or Sage.

    >>> G = dehn.Group("<a, b | a^2, b^3, (a*b)^5>")
    >>> G == dehn.Group("a, b", ["a^2", "b^3", "(ab)^5"])
    True
    >>> a, b = G.generators
    >>> G.order(), G.element_order(a.commutator(b)), G.index([a * b])
    (<Reply 60>, <Reply 5>, <Reply 12>)
    """

    _KIND = "group"

    @property
    def relators(self) -> tuple[Word, ...]:
        """Each relation as a word that equals 1."""
        return tuple(left / right for left, right in self.relations)

    @property
    def identity(self) -> Word:
        """The empty word."""
        return self.word(1)

    def order_at_least(self, n: SupportsIndex, **options: Unpack[Options]) -> Reply[bool]:
        """Whether it has n elements or more. That may be proved when the order cannot."""
        return self.ask(f"order >= {digits(operator.index(n))}", **options)

    def element_order(self, word: WordLike, **options: Unpack[Options]) -> Reply[int | float]:
        """The order of an element."""
        return self.ask(f"order {self._alphabet.word(word)}", **options)

    def abelian_invariants(self, **options: Unpack[Options]) -> Reply[tuple[int, ...]]:
        """The invariant factors of the abelianisation, each dividing the next, and 0 for each Z.

        >>> dehn.Group("<a, b, c | a^2, b^3>").abelian_invariants().value
        (6, 0)
        """
        return self.ask("abelian invariants", **options)

    def is_conjugate(self, u: WordLike, v: WordLike, **options: Unpack[Options]) -> Reply[bool]:
        """Whether u and v are conjugate. The witness of a yes is a g with u ** g equal to v."""
        return self.ask(f"{self._alphabet.word(u)} ~ {self._alphabet.word(v)}", **options)

    def is_isomorphic(self, other: Any, **options: Unpack[Options]) -> Reply[bool]:
        """Whether it is isomorphic to another `Group`, or to what makes one.

        >>> trefoil = dehn.Group("<a, b | a*b*a = b*a*b>")
        >>> maps = trefoil.is_isomorphic("<x, y | x^2 = y^3>").witness
        >>> a, b = trefoil.generators
        >>> trefoil.equals(maps.back(maps.forth(a)), a)
        <Reply yes>
        """
        return self.ask(f"isomorphic {self._other(other)}", **options)

    def is_homomorphism(
        self,
        images: Mapping[Any, WordLike] | Iterable[WordLike],
        to: Any = None,
        **options: Unpack[Options],
    ) -> Reply[bool]:
        """Whether the generators' images define a homomorphism to another group, or to this one.

        The images are a list in the order of the generators, or a mapping.

        >>> G = dehn.Group("<a, b | a^2, b^3>")
        >>> G.is_homomorphism({"a": "x^3", "b": "x^2"}, to="<x | x^6>")
        <Reply yes>
        """
        return self.ask(f"homomorphism{self._map(images, to)}", **options)

    def is_epimorphism(
        self,
        images: Mapping[Any, WordLike] | Iterable[WordLike],
        to: Any = None,
        **options: Unpack[Options],
    ) -> Reply[bool]:
        """Whether they define one that is onto."""
        return self.ask(f"epimorphism{self._map(images, to)}", **options)

    def subgroup(self, generators: Iterable[WordLike]) -> Subgroup:
        """The subgroup that these words generate, to be asked for membership and more."""
        return Subgroup(self, [self._alphabet.word(word) for word in several(generators)])

    def index(
        self, subgroup: Subgroup | Iterable[WordLike], **options: Unpack[Options]
    ) -> Reply[int | float]:
        """The index of a subgroup, or of the one that some words generate."""
        words = subgroup.generators if isinstance(subgroup, Subgroup) else subgroup
        return self.subgroup(words).index(**options)

    def subgroups(
        self,
        index: SupportsIndex,
        *,
        exact: bool = False,
        partial: bool = False,
        **options: Unpack[Options],
    ) -> Subgroups:
        """The subgroups of at most this index, or of exactly this one, up to conjugacy.

        A search that reaches a limit raises UnknownError, unless a `partial` list will do.

        >>> [found.index for found in dehn.Group("<a, b | a^2, b^3, (a*b)^5>").subgroups(10)]
        [1, 5, 6, 10]
        """
        most = count("index", index)
        payload = _native.subgroups(self._native, most, bool(exact), self._settings(options))
        classes, summary = fields(payload)
        if summary["cut_short"] and not partial:
            raise UnknownError(summary["reason"], summary["cause"])
        result = Subgroups()
        for texts, own_index, conjugates, images in classes:
            action = dict(zip(self._outline["generators"], map(tuple, images), strict=True))
            result.append(ConjugacyClass(Subgroup(self, texts), own_index, conjugates, action))
        result.certificate, result.whole_to = next(iter(payload[1]), None), summary["whole_to"]
        return result

    def simplify(self, **options: Unpack[Options]) -> Simplified:
        """A presentation of this group with no more letters and no more generators.

        >>> dehn.Group("<a, b, c | a*b = c, c^2 = a^3>").simplify().group.generators
        (a, c)
        """
        payload = _native.simplify(self._native, None, self._settings(options))
        found = fields(payload)
        maps = found["maps"] and isomorphism(found["maps"])
        return Simplified(self._sibling(found["presentation"]), maps, payload[1][0])

    def solve(self, equation: Relation, unknowns: Names, **options: Unpack[Options]) -> Reply[bool]:
        """In a free group, whether an equation has a solution. The witness of a yes is one.

        >>> F = dehn.Group("<a, b | >")
        >>> F.solve("X^3 = a*b^6*a^-1", "X").witness
        {'X': a*b^2*a^-1}
        """
        return self.ask(self._exists(equation, unknowns), **options)

    def solutions(
        self,
        equation: Relation,
        unknowns: Names,
        *,
        limit: SupportsIndex | None = 10,
        max_length: SupportsIndex | None = None,
        **options: Unpack[Options],
    ) -> equations.Solutions:
        """Lists up to `limit` solutions, or those whose values have at most `max_length` letters.

        It raises UnknownError if it finds none, and no proof that there is none.

        >>> found = dehn.Group("<a, b | >").solutions("X^2 = (a*b)^2", "X")
        >>> found, found.is_complete
        ([{'X': a*b}], True)
        """
        most = None if limit is None else count("limit", limit)
        bound = None if max_length is None else count("max_length", max_length, 0)
        question = self._exists(equation, unknowns)
        return equations.solutions(
            _native.solutions(self._native, question, bound, most, self._settings(options))
        )

    def _sibling(self, text: str) -> Group:
        return Group(text, **self._options)

    def _other(self, other: Any) -> Group:
        group = other if isinstance(other, Group) else Group(other)
        group._need_numbers()
        return group

    def _map(self, images: Mapping[Any, WordLike] | Iterable[WordLike], to: Any) -> str:
        target = self if to is None else self._other(to)
        names = self._outline["generators"]
        if isinstance(images, Mapping):
            sources = [self._alphabet.word(generator) for generator in images]
            values = list(images.values())
        else:
            sources, values = names, several(images)
        if sorted(sources) != sorted(names) or len(values) != len(names):
            raise UnsuitableError(f"a map needs one image for each of {', '.join(names)}")
        pairs = zip(sources, map(target._alphabet.word, values), strict=True)
        arrows = ", ".join(f"{source} -> {image}" for source, image in pairs)
        return f": {arrows}" if to is None else f" to {target}: {arrows}"

    def _exists(self, equation: Relation, unknowns: Names) -> str:
        names = names_of(unknowns)
        if clash := set(names) & set(self._outline["generators"]):
            raise UnsuitableError(f"{min(clash)!r} is a generator, and so cannot be an unknown")
        reader = Group([*self._outline["generators"], *names])
        reader._origin = self._origin
        sides = reader._alphabet.sides(equation)
        if len(sides) > 2:
            raise UnsuitableError("this is several equations, and one can be solved")
        return f"exists {', '.join(names)}: {' = '.join([*sides, '1'][:2])}"


@dataclass(frozen=True)
class Simplified(Certified):
    """An isomorphic group, and the maps to it and back unless they are too long to write out."""

    group: Group
    maps: Isomorphism | None
    certificate: bytes = field(repr=False)


def free_group(names: Names) -> tuple[Any, ...]:
    """The free group on these names, and then its generators, as in SymPy.

    >>> F, a, b = dehn.free_group("a, b")
    >>> (F / [a**2, b**3, (a * b) ** 4]).order()
    <Reply 24>
    """
    group = Group(names_of(names))
    return group, *group.generators

"""What groups, monoids and semigroups have in common."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _foreign, _native
from ._alphabet import (
    Alphabet,
    Origin,
    Relation,
    WordLike,
    names_of,
    presentation_text,
    several,
    translate,
)
from .description import Description
from .options import Options
from .reply import Reply
from .rewriting import NormalForms
from .structure import Source, Structure
from .words import Word, parse, parse_reduced

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Presented(Structure):
    """A structure with generators and relations.

    Wherever a method takes a word, it takes a `Word`, a text such as "a*b^-1" or "aB", 1, an
    element of SymPy or Sage, or a word of the system that the structure came from.
    """

    _TRANSIENT = (*Structure._TRANSIENT, "_alphabet", "generators")
    _origin = Origin()

    def __init__(
        self, source: Any, relations: Iterable[Relation] | None = None, **options: Unpack[Options]
    ) -> None:
        """Takes a text, another system's object, or the names of generators; and more relations.

        A relation is a word that equals 1, a pair of words, or a text with `=`.
        """
        if isinstance(source, Presented):
            self._need_kind(source._KIND)
            self._origin = source._origin
            own = source._source if relations is None else source._quotient(relations)
            self._start(own, {**source._options, **options})
            return
        self._start(Source(self._text_of(source, relations is None).encode()), options)
        if relations is not None:
            quotient = self._quotient(relations)
            for cached in self._TRANSIENT:
                vars(self).pop(cached, None)
            self._start(quotient, options)

    def _quotient(self, relations: Iterable[Relation]) -> Source:
        self._need_numbers()
        more = [" = ".join(self._alphabet.sides(it)) for it in several(relations)]
        own = [left if right is None else f"{left} = {right}" for left, right in self._shown[1]]
        text = presentation_text(self._KIND, self._outline["generators"], own + more)
        return Source(text.encode())

    def _text_of(self, source: Any, is_whole: bool) -> str:
        if isinstance(source, str) and (is_whole or "<" in source or "|" in source):
            return source
        if isinstance(source, str | list | tuple):
            return presentation_text(self._KIND, names_of(source), [])
        if foreign := _foreign.presentation(source):
            text, self._origin = translate(foreign)
            return text
        name = type(source).__name__
        raise TypeError(f"dehn cannot make a {self._KIND} of a {name}{_foreign.hint(source)}")

    def __truediv__(self, relations: Iterable[Relation]) -> Self:
        """The quotient by further relations.

        >>> F, a, b = dehn.free_group("a, b")
        >>> F / [a**2, (a * b, b * a)]
        Group('group <a, b | a^2, a*b = b*a>')
        """
        return type(self)(self, relations)

    @functools.cached_property
    def generators(self) -> tuple[Word, ...]:
        """The generators, as words."""
        return tuple(map(self._parse, self._outline["generators"]))

    @property
    def relations(self) -> tuple[tuple[Word, Word], ...]:
        """The two sides of each relation."""
        self._need_numbers()
        return tuple((self._parse(u), self._parse(v or "1")) for u, v in self._shown[1])

    def word(self, word: WordLike) -> Word:
        """The `Word` for a text or another system's word.

        >>> dehn.Group("<a, b | >").word("(ab)²A")
        (a*b)^2*a^-1
        """
        return self._parse(self._alphabet.word(word))

    def equals(self, u: WordLike, v: WordLike = 1, **options: Unpack[Options]) -> Reply[bool]:
        """Whether two words are equal here, or one is 1.

        >>> G = dehn.Group("<a, b | a*b*a^-1 = b^2>")
        >>> a, b = G.generators
        >>> G.equals(a**40 * b * a**-40, b ** 2**40), G.equals(a * b, b * a)
        (<Reply yes>, <Reply no>)
        """
        return self.ask(f"{self._alphabet.word(u)} = {self._alphabet.word(v)}", **options)

    def order(self, **options: Unpack[Options]) -> Reply[int | float]:
        """The number of elements.

        >>> dehn.Monoid("<a | a^5 = a^2>").order().value
        5
        """
        return self.ask("order", **options)

    def is_abelian(self, **options: Unpack[Options]) -> Reply[bool]:
        """Whether all elements commute."""
        return self.ask("abelian", **options)

    def normal_form(self, word: WordLike, **options: Unpack[Options]) -> Word:
        """The one word of its class that every equal word reduces to, or else UnknownError.

        The checker has accepted it. For the certificate, use `normal_forms`.

        >>> G = dehn.Group("<a, b | a*b = b*a>")
        >>> G.normal_form("b*a*b^-1*a")
        a^2
        """
        text = self._alphabet.word(word)
        given = self._settings(options)
        decider = self._ensure_decider(given)
        form = decider and decider.reduce(text)
        return self._form(form) if form else self._reduce([text], self._form, given)[0]

    def normal_forms(
        self, words: Iterable[WordLike], **options: Unpack[Options]
    ) -> NormalForms[Word]:
        """The same for a list of words, with one certificate."""
        texts = [self._alphabet.word(word) for word in several(words)]
        return self._reduce(texts, self._form, self._settings(options))

    def describe(self, **options: Unpack[Options]) -> Description:
        """Its name, its order and all else that can be proved quickly.

        >>> found = dehn.Group("<a, b | a*b*a = b, b*a*b = a>").describe()
        >>> found.name, found.order, found.abelian_invariants
        ('Q8', 8, (2, 2))
        """
        return Description(_native.describe(self._native, self._settings(options)))

    @functools.cached_property
    def _alphabet(self) -> Alphabet:
        return Alphabet(self._native, self._outline["generators"], self._origin)

    def _parse(self, text: str) -> Word:
        return parse(text, self._KIND == "group")

    def _form(self, text: str) -> Word:
        return parse_reduced(text, self._KIND == "group")

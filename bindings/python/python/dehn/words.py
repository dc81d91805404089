"""Words as values."""

from __future__ import annotations

import functools
import operator
import re
from collections.abc import Iterable, Mapping
from typing import SupportsIndex, TypeAlias

from . import _native
from ._decoding import digits, fields, integer
from .errors import UnknownError
from .options import settings

# A generator's name or a word in brackets, and its exponent.
Factor: TypeAlias = tuple[str, int]

_NAME = re.compile(r"[^\W\d][\w.]*")
_POWER = re.compile(r"(.*)\^(-?\d+)")
_EXPANSION = settings({"memory": "256M"})


class Word:
    """A word in named generators, which belongs to every structure that has those names.

    `u * v` is a product, `u ** n` a power, `~u` the inverse, and `u ** v` is `~v * u * v`.
    A power is not written out, so its exponent may be huge.

    As in SymPy, `==` compares words once they are freely reduced, and knows no relation.
    To ask whether two are equal in a group, use `G.equals(u, v)`.

    >>> F, a, b = dehn.free_group("a, b")
    >>> (a * b) ** 10**20 * ~a
    (a*b)^100000000000000000000*a^-1
    >>> (a * b) ** 2 * ~b == a * b * a
    True
    """

    __slots__ = ("_factors", "_has_inverses", "_names", "_text")

    def __init__(self, factors: tuple[Factor, ...], names: frozenset[str], has_inverses: bool):
        """Words come from a structure's `generators` or `word`, and not from here."""
        self._factors = factors
        self._names = names
        self._has_inverses = has_inverses
        self._text: str | None = None

    def __mul__(self, other: Word) -> Word:
        if not isinstance(other, Word):
            return NotImplemented
        if self._has_inverses != other._has_inverses:
            raise TypeError("a word of a group cannot be multiplied by one of a monoid")
        names = self._names if other._names <= self._names else self._names | other._names
        return Word(_join(self._factors, other._factors), names, self._has_inverses)

    def __rmul__(self, other: int) -> Word:
        """`math.prod` starts from 1."""
        return self if other == 1 else NotImplemented

    def __truediv__(self, other: Word) -> Word:
        return self * ~other if isinstance(other, Word) else NotImplemented

    def __invert__(self) -> Word:
        if not self._has_inverses:
            raise TypeError("only the words of a group have inverses")
        return self._with(*((base, -exponent) for base, exponent in reversed(self._factors)))

    def __pow__(self, exponent: SupportsIndex | Word) -> Word:
        if isinstance(exponent, Word):
            return ~exponent * self * exponent
        if not isinstance(exponent, SupportsIndex):
            return NotImplemented
        n = operator.index(exponent)
        if n < 0 and not self._has_inverses:
            raise ValueError("only the words of a group have negative powers")
        if n == 0 or not self._factors:
            return self._with()
        if len(self._factors) == 1:
            base, own = self._factors[0]
            return self._with((base, own * n))
        if abs(n) == 1:
            return self if n == 1 else ~self
        return self._with((f"({self})", n))

    def inverse(self) -> Word:
        """The same as `~self`."""
        return ~self

    def commutator(self, other: Word) -> Word:
        """`~self * ~other * self * other`."""
        return ~self * ~other * self * other

    @property
    def syllables(self) -> tuple[Factor, ...]:
        """The freely reduced word, as pairs of a name and an exponent.

        A word that is too long to write out raises OverflowError, here and in `==` and `hash`.

        >>> dehn.Group("<a, b | >").word("[a^2, b]").syllables
        (('a', -2), ('b', -1), ('a', 2), ('b', 1))
        """
        if all(base[0] not in "([" for base, _ in self._factors):
            return self._factors
        try:
            text, _ = fields(_free_group(self._names).word(str(self), True, _EXPANSION))
        except UnknownError:
            raise OverflowError("the word is too long to write out") from None
        return parse_reduced(text, self._has_inverses)._factors

    def __len__(self) -> int:
        """The letters of the freely reduced word."""
        return sum(abs(exponent) for _, exponent in self.syllables)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Word):
            return NotImplemented
        return self._factors == other._factors or self.syllables == other.syllables

    def __hash__(self) -> int:
        return hash(self.syllables)

    def __repr__(self) -> str:
        if self._text is None:
            self._text = show(self._factors)
        return self._text

    def __reduce__(self) -> tuple[object, ...]:
        return parse, (str(self), self._has_inverses)

    def _with(self, *factors: Factor) -> Word:
        return Word(factors, self._names, self._has_inverses)


class Assignment(dict[str, Word]):
    """A word for each of some names. A generator serves as a key too, and a call substitutes.

    >>> F, a, b = dehn.free_group("a, b")
    >>> swap = dehn.Assignment(a=b, b=a)
    >>> swap[a], swap(a * b**2)
    (b, b*a^2)
    """

    def __missing__(self, key: object) -> Word:
        if isinstance(key, Word):
            return self[str(key)]
        raise KeyError(key)

    def __call__(self, word: Word) -> Word:
        """The word with each name that has a value replaced by it."""
        factors: list[Factor] = []
        names: set[str] = set()
        for name, exponent in word.syllables:
            image = (self[name] if name in self else parse(name, word._has_inverses)) ** exponent
            names |= image._names
            for factor in image._factors:
                _push(factors, factor)
        return Word(tuple(factors), frozenset(names), word._has_inverses)


def show(factors: Iterable[Factor]) -> str:
    return "*".join([base if n == 1 else f"{base}^{digits(n)}" for base, n in factors]) or "1"


def parse(text: str, has_inverses: bool = True) -> Word:
    """A word as dehn itself has printed it."""
    return Word(_factors(text), frozenset(_NAME.findall(text)), has_inverses)


def parse_reduced(text: str, has_inverses: bool) -> Word:
    """The same for one that is written out and freely reduced, in far less time."""
    factors = tuple(map(_syllable, text.split("*"))) if text != "1" else ()
    return Word(factors, frozenset(dict(factors)), has_inverses)


@functools.lru_cache(maxsize=1024)
def _syllable(text: str) -> Factor:
    name, _, exponent = text.partition("^")
    return name, integer(exponent) if exponent else 1


def assignment(texts: Mapping[str, str]) -> Assignment:
    return Assignment({name: parse(text) for name, text in texts.items()})


def _factors(text: str) -> tuple[Factor, ...]:
    factors: list[Factor] = []
    for piece in _pieces(text):
        power = _POWER.fullmatch(piece)
        base, exponent = (power[1], integer(power[2])) if power else (piece, 1)
        # A conjugate such as `a^b` or `(a*b)^(b*a)` needs brackets before it takes an exponent.
        if not power and "^" in base and len(_pieces(base, "^")) > 1:
            base = f"({base})"
        if base != "1" and exponent != 0:
            _push(factors, (base, exponent))
    return tuple(factors)


def _pieces(text: str, separator: str = "*") -> list[str]:
    """Splits the text wherever no bracket is open."""
    if "(" not in text and "[" not in text:
        return text.split(separator)
    pieces, start, depth = [], 0, 0
    for place, character in enumerate(text):
        depth += (character in "([") - (character in ")]")
        if character == separator and depth == 0:
            pieces.append(text[start:place])
            start = place + 1
    return [*pieces, text[start:]]


def _push(factors: list[Factor], factor: Factor) -> None:
    base, exponent = factor
    if factors and factors[-1][0] == base:
        exponent += factors.pop()[1]
    if exponent:
        factors.append((base, exponent))


def _join(left: tuple[Factor, ...], right: tuple[Factor, ...]) -> tuple[Factor, ...]:
    end, start = len(left), 0
    while end and start < len(right) and left[end - 1][0] == right[start][0]:
        base, exponent = right[start][0], left[end - 1][1] + right[start][1]
        end, start = end - 1, start + 1
        if exponent:
            return (*left[:end], (base, exponent), *right[start:])
    return left[:end] + right[start:]


@functools.lru_cache(maxsize=16)
def _free_group(names: frozenset[str]) -> _native.Structure:
    text = f"group <{', '.join(names)} | >"
    return _native.Structure.read(text.encode(), "names", None, "group", _EXPANSION)[0]

"""The groups, presentations and words of SnapPy, SymPy, Sage and libsemigroups.

Classes are told by their names, so none of those packages is imported. Everything is read as
numbers, and never from a printed form.
"""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

from .errors import UnsuitableError

# A generator's place, and its exponent.
Syllables: TypeAlias = list[tuple[int, int]]


@dataclass
class Presentation:
    kind: str
    # A number is a letter without a name.
    names: list[str | int]
    # The one or two sides of each.
    relations: list[list[Syllables]]
    # What the items of that system's words stand for, where its words are lists or strings.
    letters: dict[Hashable, tuple[int, int]]


def presentation(it: Any) -> Presentation | None:
    if _is(it, "SnapPy", "CFundamentalGroup"):
        return _of_tietze_words(it.generators(), it.relators(as_int_list=True))
    if _is(it, "sage.", "FinitelyPresentedGroup"):
        return _of_tietze_words(it.variable_names(), [r.Tietze() for r in it.relations()])
    if _is(it, "sage.", "FreeGroup_class"):
        return _of_tietze_words(it.variable_names(), [])
    if _is(it, "sympy.", "FpGroup"):
        return _of_sympy(it.free_group.symbols, it.relators)
    if _is(it, "sympy.", "FreeGroup"):
        return _of_sympy(it.symbols, [])
    if _is(it, "libsemigroups", "InversePresentation"):
        raise UnsuitableError("this presents an inverse semigroup, and dehn has none")
    if _is(it, "libsemigroups", "Presentation"):
        return _of_libsemigroups(it)
    return None


def hint(it: object) -> str:
    """How to get a presentation from an object that is none."""
    for method in ["fundamental_group", "as_finitely_presented_group", "presentation"]:
        if callable(getattr(it, method, None)):
            return f"; try its {method}()"
    return ""


def word(it: Any) -> list[tuple[str, int]] | None:
    """The names and exponents of an element of SymPy or Sage."""
    if _is(it, "sympy.", "FreeGroupElement"):
        return [(str(symbol), int(exponent)) for symbol, exponent in it.array_form]
    if _is(it, "sage.", "FreeGroupElement"):
        names = it.parent().variable_names()
        return [(names[place], exponent) for place, exponent in _runs(map(_letter, it.Tietze()))]
    return None


def _is(it: object, package: str, name: str) -> bool:
    return any(c.__name__ == name and c.__module__.startswith(package) for c in type(it).__mro__)


def _letter(number: int) -> tuple[int, int]:
    return abs(int(number)) - 1, 1 if number > 0 else -1


def _runs(letters: Iterable[tuple[int, int]]) -> Syllables:
    return [(place, sign * len(list(run))) for (place, sign), run in itertools.groupby(letters)]


def _of_tietze_words(names: Iterable[str], relators: Iterable[Iterable[int]]) -> Presentation:
    own: list[str | int] = list(names)
    letters: dict[Hashable, tuple[int, int]] = {
        n: _letter(n) for n in range(-len(own), len(own) + 1) if n
    }
    return Presentation("group", own, [[_runs(map(_letter, r))] for r in relators], letters)


def _of_sympy(symbols: Iterable[Any], relators: Iterable[Any]) -> Presentation:
    symbols = list(symbols)
    places = {symbol: place for place, symbol in enumerate(symbols)}
    try:
        relations = [[[(places[x], int(n)) for x, n in r.array_form]] for r in relators]
    except KeyError as error:
        raise UnsuitableError(f"a relator has {error}, which is no generator") from None
    return Presentation("group", [str(symbol) for symbol in symbols], relations, {})


def _of_libsemigroups(it: Any) -> Presentation:
    it.throw_if_bad_alphabet_or_rules()
    alphabet = list(it.alphabet())
    letters: dict[Hashable, tuple[int, int]] = {x: (place, 1) for place, x in enumerate(alphabet)}
    sides = [_runs(letters[x] for x in side) for side in it.rules]
    relations = [sides[place : place + 2] for place in range(0, len(sides), 2)]
    kind = "monoid" if it.contains_empty_word() else "semigroup"
    return Presentation(kind, alphabet, relations, letters)

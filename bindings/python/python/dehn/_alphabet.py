"""The generators of a presentation, and every way to give a word in them.

Whatever is given becomes the text of one word in these very generators, or is refused. Only such
texts are put into questions, so no string can add a question or change one.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from . import _foreign, _native
from ._decoding import fields
from .errors import UnsuitableError, warn
from .options import DEFAULT
from .words import Word, show

# A `Word`, a text, 1, or a word of the system that the structure came from.
WordLike: TypeAlias = Any
# A word that equals 1, a pair of words, or a text with `=`.
Relation: TypeAlias = Any
Names: TypeAlias = str | Iterable[str | Word]

_LETTERS = "A-Za-z\u0391-\u03a1\u03a3-\u03a9\u03b1-\u03c9"
_NAME = re.compile(f"[{_LETTERS}][{_LETTERS}0-9_]*(?:\\.[0-9]+)*")
_KEYWORDS = frozenset(["group", "monoid", "theory", "order", "exists", "in", "convergent"])


def _is_name(text: str) -> bool:
    return _NAME.fullmatch(text) is not None and text not in _KEYWORDS


def names_of(given: Names) -> list[str]:
    """The names in a list, or in a text such as `a, b`."""
    items = given.replace(",", " ").split() if isinstance(given, str) else given
    names = [str(item) for item in items]
    for name in names:
        if not _is_name(name):
            raise UnsuitableError(
                f"{name!r} cannot be a name: that is a Latin or Greek letter, then letters, "
                f"digits and _, and is none of {', '.join(sorted(_KEYWORDS))}"
            )
    return names


def several(items: Any) -> list[Any]:
    """A list of words or relations. One alone may look like a list, and stands for itself."""
    is_one = isinstance(items, str | Word) or _foreign.word(items) is not None
    return [items] if is_one else list(items)


@dataclass
class Origin:
    """How to read the words of the system that a structure came from."""

    renamed: dict[str, str] = field(default_factory=dict)
    letters: dict[Hashable, tuple[str, int]] = field(default_factory=dict)


def translate(foreign: _foreign.Presentation) -> tuple[str, Origin]:
    """The problem's text. A name that dehn cannot have is changed, with a warning."""
    taken = set(foreign.names)
    names, renamed = [], {}
    for place, given in enumerate(foreign.names):
        name = f"x{given}" if isinstance(given, int) else given
        if not _is_name(name):
            name = f"x{place}"
            while name in taken:
                name += "_"
            taken.add(name)
            renamed[str(given)] = name
        names.append(name)
    if len(set(foreign.names)) < len(names):
        raise UnsuitableError("two generators have the same name")
    if renamed:
        changes = ", ".join(f"{old!r} is {new}" for old, new in renamed.items())
        warn([f"dehn cannot have these names, so {changes}"])
    relations = [
        " = ".join(show((names[place], n) for place, n in side) for side in sides)
        for sides in foreign.relations
    ]
    letters = {letter: (names[place], n) for letter, (place, n) in foreign.letters.items()}
    return presentation_text(foreign.kind, names, relations), Origin(renamed, letters)


def presentation_text(kind: str, names: Iterable[str], relations: Iterable[str]) -> str:
    return f"{kind} <{', '.join(names)} | {', '.join(relations)}>"


class Alphabet:
    def __init__(self, native: _native.Structure, names: Sequence[str], origin: Origin) -> None:
        self._native = native
        self._names = frozenset(names)
        self._origin = origin

    def word(self, word: WordLike) -> str:
        if isinstance(word, Word):
            if not word._names <= self._names:
                raise self._strange(word._names)
            return str(word)
        letters = self._origin.letters
        if letters and isinstance(word, str | list | tuple) and all(x in letters for x in word):
            return show(letters[x] for x in word)
        if isinstance(word, str):
            text, warnings = fields(self._native.word(word, False, DEFAULT))
            warn(warnings)
            return str(text)
        if (syllables := _foreign.word(word)) is not None:
            syllables = [(self._origin.renamed.get(name, name), n) for name, n in syllables]
            if not all(name in self._names for name, _ in syllables):
                raise self._strange(name for name, _ in syllables)
            return show(syllables)
        if hasattr(word, "__index__") and not isinstance(word, bool) and word == 1:
            return "1"
        if isinstance(word, list | tuple) and letters:
            raise UnsuitableError(f"{next(x for x in word if x not in letters)!r} is no letter")
        # It is what `u == v` gives.
        hint = "; an equation is a pair (u, v)" if isinstance(word, bool) else ""
        raise TypeError(f"a word is a Word, a str or 1, not {type(word).__name__}{hint}")

    def sides(self, relation: Relation) -> list[str]:
        """One word for a relator, and two or more for an equation."""
        if isinstance(relation, str):
            return [self.word(side.strip()) for side in relation.split("=")]
        is_list = isinstance(relation, list | tuple) and _foreign.word(relation) is None
        is_pair = is_list and len(relation) == 2
        # Two numbers are two letters of one word.
        if is_pair and not all(hasattr(side, "__index__") for side in relation):
            return [self.word(side) for side in relation]
        return [self.word(relation)]

    def _strange(self, names: Iterable[str]) -> UnsuitableError:
        name = min(set(names) - self._names)
        return UnsuitableError(f"the word has {name!r}, which is not one of the generators")

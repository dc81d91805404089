"""What groups, monoids, semigroups and theories have in common."""

from __future__ import annotations

import functools
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar

from . import _native
from ._decoding import fields
from .errors import UnknownError, UnsuitableError, warn
from .options import DEFAULT, Options, settings
from .reply import Reply, replies, unread
from .rewriting import NormalForms, RewritingSystem

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")

# Questions without words are few, so their replies are kept.
_KEPT = frozenset(["order", "abelian", "abelian invariants", "convergent"])
_MAX_REPR = 500


@dataclass(frozen=True)
class Source:
    """A text, what messages call it, and the file beside which it may include others."""

    contents: bytes
    name: str = "text"
    beside: str | None = None

    def read(self, presumed: str) -> tuple[_native.Structure, dict[str, Any]]:
        structure, outline = _native.Structure.read(
            self.contents, self.name, self.beside, presumed, DEFAULT
        )
        return structure, fields(outline)


class Structure:
    """A group, monoid, semigroup or theory, and what has been learnt of it.

    Two are `==` if they are stated alike. A pickle holds the text, the options and any system from
    `complete`, which is checked again before it is used.
    """

    _KIND: ClassVar[str]
    _TRANSIENT: ClassVar[tuple[str, ...]] = (
        "_native",
        "_outline",
        "_defaults",
        "_decider",
        "_kept",
        "_shown",
    )

    def _start(self, source: Source, options: Options) -> None:
        self._adopt(source, *source.read(self._KIND), options)

    def _adopt(
        self, source: Source, native: _native.Structure, outline: dict[str, Any], options: Options
    ) -> None:
        self._need_kind(outline["kind"])
        self._source = source
        self._options = options
        # The certificate of a convergent system, and the order of the normal forms so far.
        self._system: bytes | None = None
        self._ordering: dict[str, Any] = {}
        self._open(native, outline)
        warn(outline["warnings"])

    def _open(self, native: _native.Structure, outline: dict[str, Any]) -> None:
        self._native = native
        self._outline = outline
        self._defaults = settings(self._options) if self._options else DEFAULT
        self._decider: _native.Decider | None = None
        self._kept: dict[str, Reply[Any]] = {}

    def ask(self, question: str | None = None, **options: Unpack[Options]) -> Reply[Any]:
        """Answers one question in the notation of problem files, or else the text's own.

        >>> G = dehn.Group("<a, b | a*b*a^-1 = b^2>")
        >>> G.ask("[a^9*b*a^-9, b] = 1")
        <Reply yes>
        >>> G.ask("index <a, b^3>").value
        3
        """
        given = self._settings(options)
        if question is None:
            return self._ask([], 1, options, given)[0]
        if not isinstance(question, str):
            raise TypeError(f"a question is a str, not {type(question).__name__}")
        if "method" in options or "method" in self._options:
            return self._ask([question], 1, options, given)[0]
        if question in _KEPT:
            if question in self._kept:
                return self._kept[question]
            reply = self._ask([question], 1, options, given)[0]
            return self._kept.setdefault(question, reply) if reply.is_known else reply
        decider = self._ensure_decider(given)
        decided = decider and decider.ask(question)
        if not decided:
            return self._ask([question], 1, options, given)[0]
        (is_equal, statement, area, seconds, warnings), proof = decided
        if warnings:
            warn(warnings)
        line = {
            "answer": "yes" if is_equal else "no",
            "statement": statement,
            "area": area,
            "method": "rewriting",
            "seconds": seconds,
        }
        return Reply(line, proof)

    def ask_all(
        self, questions: Iterable[str] | str | None = None, **options: Unpack[Options]
    ) -> list[Reply[Any]]:
        """Answers a list of questions, the lines of a text, or else the structure's text's own.

        They share the time, the search and one certificate.

        >>> dehn.Group("<a, b | a^2, b^3, (a*b)^2>").ask_all(["order", "order a*b", "abelian"])
        [<Reply 6>, <Reply 2>, <Reply no: a*b = b*a fails>]
        """
        given = self._settings(options)
        if questions is None or isinstance(questions, str):
            return self._ask([] if questions is None else [questions], None, options, given)
        texts = list(questions)
        return self._ask(texts, len(texts), options, given) if texts else []

    def complete(
        self,
        *,
        order: Literal["shortlex", "recursive", "kbo", "lpo"] | None = None,
        precedence: str | None = None,
        weights: str | None = None,
        **options: Unpack[Options],
    ) -> RewritingSystem:
        """Finds a convergent rewriting system, or raises UnknownError.

        Later normal forms are those of this system. In a group or monoid, an equality or a normal
        form then takes microseconds.

        >>> dehn.Monoid("<a, b | b*a = a*b>").complete(precedence="a<b").rules
        (('b*a', 'a*b'),)
        """
        self._need_numbers()
        ordering = {"order": order, "precedence": precedence, "weights": weights}
        if not any(ordering.values()) and not self._ordering.get("automatic"):
            ordering = self._ordering
        given = self._settings(options)
        payload = _native.complete(self._native, ordering, given)
        outcome, rules, chosen = fields(payload)
        if outcome == "unorientable":
            raise UnknownError("only equations that the order cannot orient are left", "gave-up")
        self._keep_system(payload[1][0], chosen)
        self._ensure_decider(given)
        return RewritingSystem(
            tuple(map(tuple, rules)),
            chosen["order"],
            chosen["precedence"],
            chosen.get("weights"),
            payload[1][0],
        )

    def __str__(self) -> str:
        atoms = ", ".join(self._outline["atoms"])
        return f"{self._shown[0]}  # {atoms}" if atoms else self._shown[0]

    def __repr__(self) -> str:
        text = str(self)
        shown = repr(text) if len(text) <= _MAX_REPR else f"{text[:_MAX_REPR]!r}..."
        return f"{type(self).__name__}({shown})"

    def __eq__(self, other: object) -> bool:
        return str(self) == str(other) if isinstance(other, Structure) else NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))

    def __getstate__(self) -> tuple[dict[str, Any], str | None]:
        state = {key: value for key, value in vars(self).items() if key not in self._TRANSIENT}
        return state, str(self) if self._outline["includes"] else None

    def __setstate__(self, state: tuple[dict[str, Any], str | None]) -> None:
        vars(self).update(state[0])
        self._open(*self._source.read(self._KIND))
        if state[1] is not None and state[1] != str(self):
            raise UnsuitableError(f"the files that {self._source.name} includes have changed")

    @functools.cached_property
    def _shown(self) -> tuple[str, list[tuple[str, str | None]]]:
        text, relations = fields(self._native.show(DEFAULT))
        return text, relations

    def _settings(self, options: Options) -> _native.Settings:
        return settings({**self._options, **options}) if options else self._defaults

    def _need_kind(self, kind: str) -> None:
        if kind != self._KIND:
            raise UnsuitableError(f"this is a {kind}, and not a {self._KIND}: use {kind.title()}")

    def _need_numbers(self) -> None:
        if self._outline["atoms"]:
            raise UnsuitableError("the exponents must be numbers, and these are symbolic")

    def _ask(
        self, texts: list[str], count: int | None, options: Options, given: _native.Settings
    ) -> list[Reply[Any]]:
        start = time.perf_counter()
        try:
            payload = _native.ask(self._native, texts, count, given)
        except UnknownError as error:
            if count is None:
                raise
            return [unread(error, time.perf_counter() - start)] * count
        found, has_system = replies(payload, {**self._options, **options})
        if texts:
            warn(found[0]._line.get("warnings", ()))
        if has_system and not self._ordering and self._system is None:
            self._keep_system(payload[1][-1], {})
        return found

    def _keep_system(self, certificate: bytes, ordering: dict[str, Any]) -> None:
        if ordering != self._ordering or self._system is None:
            self._system = None if self._KIND == "theory" else certificate
            self._ordering = ordering
            self._decider = None

    def _ensure_decider(self, given: _native.Settings) -> _native.Decider | None:
        if self._decider or self._system is None:
            return self._decider
        try:
            adopted = _native.Decider.adopt(self._native, self._system, given)
        except (UnknownError, UnsuitableError):
            # The solver answers without it, and to try again would slow every question.
            self._system = None
            return None
        self._decider, self._ordering = adopted[0], fields(adopted[1])
        return self._decider

    def _reduce(
        self, texts: list[str], make: Callable[[str], T], given: _native.Settings
    ) -> NormalForms[T]:
        """The order that it first finds is kept, so that forms from different calls compare."""
        self._need_numbers()
        if not self._ordering:
            self._ensure_decider(given)
        payload = _native.reduce(self._native, texts, self._ordering, given)
        found, chosen, is_automatic, warnings = fields(payload)
        warn(warnings)
        if is_automatic:
            self._ordering = {**chosen, "automatic": True}
        else:
            self._keep_system(payload[1][0], chosen)
        forms = NormalForms(map(make, found))
        forms.certificate, forms.is_automatic = payload[1][0], is_automatic
        return forms

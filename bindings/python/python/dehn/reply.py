"""What became of a question."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from . import _decoding, _native, _notebook, witnesses
from ._stand_in import StandIn
from .certificates import Certified, Format, explain_each
from .errors import FaultWarning, UnknownError, UnsuitableError, warn
from .options import DEFAULT, Options, settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True)
class Fact(Certified):
    """Something that was proved while a question stayed unknown."""

    question: str
    answer: str
    text: str
    certificate: bytes = field(repr=False)


class Reply(StandIn, Certified, Generic[T_co]):
    """An answer that the checker has accepted, or an unknown with its reason.

    It stands for its `value` in `if`, comparisons and arithmetic. For an unknown those raise
    UnknownError, so it is never taken for a no. Ask `is_known` first to go on without an answer.

    >>> G = dehn.Group("<a, b | a^2, b^3, (a*b)^5>")
    >>> G.order() == 60 and not G.is_abelian()
    True
    >>> reply = dehn.Group("<a, b | a^2, b^3, (a*b)^13, [a, b]^4>").order(timeout=0.1)
    >>> reply.answer, reply.is_known
    ('unknown', False)
    >>> bool(reply)
    Traceback (most recent call last):
    dehn.errors.UnknownError: the answer is unknown: ...
    """

    __slots__ = ("_line", "_proof")

    def __init__(self, line: dict[str, Any], proof: bytes | _native.Decision | None) -> None:
        """Replies come from questions, and not from here."""
        self._line = line
        self._proof = proof

    @property
    def answer(self) -> str:
        """`yes`, `no`, `unknown`, `infinite`, the digits of a number, or abelian invariants."""
        return cast(str, self._line["answer"])

    @property
    def is_known(self) -> bool:
        """Whether there is an answer."""
        return self.answer != "unknown"

    @property
    def value(self) -> T_co:
        """The answer as a bool, an int, `math.inf`, or a tuple of abelian invariants."""
        answer = self._line["answer"]
        value: object
        if answer in ("yes", "no"):
            value = answer == "yes"
        elif answer == "unknown":
            raise self._unknown()
        elif self._line.get("is_invariants"):
            value = _decoding.invariants(answer)
        else:
            value = _decoding.size(answer)
        return cast(T_co, value)

    @property
    def statement(self) -> str:
        """The structure and the question, as they were understood, unless a limit came first."""
        return cast(str, self._line["statement"])

    @property
    def certificate(self) -> bytes | None:
        """The bytes of a `.dcert` file. An unknown has none, and one `ask_all` has one for all."""
        if isinstance(self._proof, _native.Decision):
            self._proof = self._proof.certificate(DEFAULT)[1][0]
        return self._proof

    @property
    def witness(self) -> witnesses.Witness | None:
        """The object that shows the answer, if its kind of proof has one.

        >>> dehn.Group("<a, b | >").is_conjugate("a", "b^-2*a*b^2").witness
        b^2
        """
        if not self.is_known or ("parts" in self._line and self.answer == "yes"):
            return None
        if "witness" not in self._line:
            place = self._line.get("places", [0])[0]
            payload = _native.witness(self._need_certificate(), place, self._settings())
            found = _decoding.fields(payload)
            is_group = self.statement.startswith("group")
            self._line["witness"] = found and witnesses.decode(found, is_group)
        return cast("witnesses.Witness | None", self._line["witness"])

    @property
    def explanation(self) -> str:
        """The proof in words. For an unknown: why, what was learnt, and what to try."""
        if self.is_known:
            return self.explain()
        lines = [f"unknown: {self.reason}"]
        lines += [f"learnt, and checked: {fact.text}" for fact in self.learnt]
        return "\n".join(lines + [f"to try: {advice}" for advice in self.advice])

    def explain(self, format: Format = "text", **options: Unpack[Options]) -> str:
        """The proof in one of the formats of `dehn explain`."""
        places = self._line.get("places", [None]) if self._line.get("is_shared") else [None]
        if len(places) > 1 and format != "text":
            raise UnsuitableError(f"for {format}, ask a question of several parts by itself")
        options = {**self._line.get("limits", {}), **options}
        return "\n\n".join(explain_each(self._need_certificate(), format, places, options))

    @property
    def diagram(self) -> str | None:
        """For an equality in a group, its van Kampen diagram as SVG, unless that is too large."""
        return self._diagram({})

    @property
    def area(self) -> int | None:
        """For an equality or a membership, how often its proof uses a relation."""
        area = self._line.get("area")
        return None if area is None else _decoding.integer(area)

    @property
    def method(self) -> str:
        """What found the proof."""
        return cast(str, self._line["method"])

    @property
    def seconds(self) -> float:
        """How long that took."""
        return cast(float, self._line["seconds"])

    @property
    def failed(self) -> str | None:
        """For a no to a question of several parts, such as `abelian`, the part that is refuted."""
        return self._line.get("failed")

    @property
    def atoms(self) -> tuple[str, ...]:
        """With symbolic exponents, what each further generator of the statement stands for."""
        return tuple(self._line.get("atoms", ()))

    @property
    def reason(self) -> str | None:
        """Why the answer is unknown."""
        return self._line.get("reason")

    @property
    def cause(self) -> str | None:
        """The kind of that reason, as in `UnknownError`."""
        return self._line.get("cause")

    @property
    def learnt(self) -> tuple[Fact, ...]:
        """For an unknown, what the checker has accepted on the way."""
        return tuple(self._line.get("learnt", ()))

    @property
    def advice(self) -> tuple[str, ...]:
        """For an unknown, what to try."""
        return tuple(self._line.get("advice", ()))

    def __repr__(self) -> str:
        detail = self.reason or (self.failed and f"{self.failed} fails")
        return f"<Reply {self.answer}: {detail}>" if detail else f"<Reply {self.answer}>"

    def _repr_html_(self) -> str:
        return _notebook.reply(self)

    def __reduce__(self) -> tuple[object, ...]:
        return Reply, (self._line, self.certificate)

    def _diagram(self, options: Options) -> str | None:
        if self.answer != "yes" or self.area is None or not self.statement.startswith("group"):
            return None
        try:
            return self.explain("svg", **options)
        except UnsuitableError:
            return None

    def _settings(self) -> _native.Settings:
        return settings(self._line.get("limits", {}))

    def _unknown(self) -> UnknownError:
        return UnknownError(self._line["reason"], self._line["cause"])

    def _need_certificate(self) -> bytes:
        if not self.is_known:
            raise self._unknown()
        return super()._need_certificate()


def unread(error: UnknownError, seconds: float) -> Reply[Any]:
    """The reply to a question whose reading met a limit."""
    line = {"answer": "unknown", "statement": "", "method": "auto", "seconds": seconds}
    return Reply({**line, "reason": error.reason, "cause": error.cause}, None)


def replies(payload: tuple[bytes, list[bytes]], options: Options) -> tuple[list[Reply[Any]], bool]:
    """The replies of one call, and whether their certificate has a convergent system."""
    found, certificates = _decoding.fields(payload), payload[1]
    warn(found["faults"], FaultWarning)
    # A witness or an explanation checks the certificate again, under the limits that it needed.
    limits = {name: value for name, value in options.items() if name.startswith("max_")}
    result: list[Reply[Any]] = []
    for line in found["lines"]:
        line["limits"] = limits
        line["is_shared"] = len(line["places"]) < found["theorems"]
        learnt = zip(line.get("learnt", ()), certificates, strict=False)
        line["learnt"] = [Fact(**fact, certificate=proof) for fact, proof in learnt]
        result.append(Reply(line, certificates[-1] if line["places"] else None))
    return result, found["has_system"]

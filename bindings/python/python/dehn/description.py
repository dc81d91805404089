"""What `describe` has proved."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _decoding
from .certificates import Certified
from .errors import FaultWarning, UnknownError, warn
from .witnesses import Isomorphism, isomorphism

if TYPE_CHECKING:
    from .group import Group


class Description(Certified):
    """The properties that the checker has accepted, with one certificate for all.

    Reading an order, invariants or commutativity that stayed unknown raises UnknownError.
    `fields` is the object of `dehn describe --json`, which has the unknowns too.
    """

    def __init__(self, payload: tuple[bytes, list[bytes]]) -> None:
        self.fields: dict[str, Any]
        self.fields, faults = _decoding.fields(payload)
        self._certificate = next(iter(payload[1]), None)
        warn(faults, FaultWarning)

    @property
    def certificate(self) -> bytes | None:
        """Of all the properties, if there are any."""
        return self._certificate

    @property
    def name(self) -> str | None:
        """A standard name such as `C2 x D8`, if one was proved."""
        return self.fields.get("name")

    @property
    def title(self) -> str | None:
        """That name in words."""
        return self.fields.get("title")

    @property
    def standard(self) -> tuple[Group, Isomorphism | None] | None:
        """The presentation that the name stands for, and the maps unless they are too long."""
        return self._group("standard")

    @property
    def simpler(self) -> tuple[Group, Isomorphism | None] | None:
        """A shorter presentation, if one was found, and the maps unless they are too long."""
        return self._group("simpler")

    @property
    def order(self) -> int | float:
        """The number of elements."""
        return _decoding.size(self._known("order"))

    @property
    def abelian_invariants(self) -> tuple[int, ...]:
        """Those of a group."""
        return _decoding.invariants(self._known("abelian_invariants"))

    @property
    def is_abelian(self) -> bool:
        """Whether all elements commute."""
        return self._known("abelian") == "yes"

    @property
    def generator_orders(self) -> dict[str, int | float]:
        """In a group, the order of each generator for which it was proved."""
        found = self.fields["generators"].items()
        return {x: _decoding.size(n) for x, n in found if n == "infinite" or n.isdigit()}

    def __repr__(self) -> str:
        it = self.fields
        rows = {
            "name": self.name and f"{self.name}, {self.title}",
            "order": it.get("order"),
            "order at least": it.get("order_at_least"),
            "abelian invariants": it.get("abelian_invariants"),
            "abelian": it.get("abelian"),
            "simpler": it.get("simpler", {}).get("presentation"),
        }
        for name, found in it["generators"].items():
            rows[f"powers of {name}" if "=" in found else f"order of {name}"] = found
        return "\n".join([it["statement"], *(f"{k}: {v}" for k, v in rows.items() if v)])

    def _known(self, field: str) -> str:
        for unknown in self.fields["unknowns"]:
            if unknown["field"] == field:
                raise UnknownError(unknown["reason"], unknown["cause"])
        if field not in self.fields:
            raise AttributeError(f"this structure has no {field.replace('_', ' ')}")
        return str(self.fields[field])

    def _group(self, field: str) -> tuple[Group, Isomorphism | None] | None:
        from .group import Group

        if field not in self.fields:
            return None
        found = self.fields[field]
        return Group(f"group {found['presentation']}"), found["maps"] and isomorphism(found["maps"])

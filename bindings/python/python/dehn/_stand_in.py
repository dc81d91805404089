"""How a reply stands in for its value. Every way goes through `value`, which may raise."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any


def _value(operand: Any) -> Any:
    return operand.value if isinstance(operand, StandIn) else operand


def _forward(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda self, other: operation(self.value, _value(other))


def _reflected(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda self, other: operation(other, self.value)


class StandIn(ABC):
    __slots__ = ()

    @property
    @abstractmethod
    def answer(self) -> str: ...

    @property
    @abstractmethod
    def value(self) -> object: ...

    def __str__(self) -> str:
        return self.answer

    def __format__(self, specification: str) -> str:
        """A table of answers may have an unknown, unless it asks for a number."""
        is_number = specification.endswith(tuple("deEfFgGn%,_"))
        return format(self.value if is_number else self.answer, specification)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __index__(self) -> int:
        value = self.value
        if value == math.inf:
            raise OverflowError("the answer is infinite, which is no integer")
        if type(value) is not int:
            raise TypeError(f"the answer {self.answer!r} is no order or index")
        return value

    def __float__(self) -> float:
        return math.inf if self.answer == "infinite" else float(self.__index__())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            return self.answer == other
        if isinstance(other, list | tuple):
            return self.value == tuple(other)
        # The infinities of SymPy and Sage are not all registered as numbers.
        if isinstance(other, numbers.Number) or hasattr(other, "__float__"):
            return bool(self.value == _value(other))
        return NotImplemented

    __lt__, __le__ = _forward(operator.lt), _forward(operator.le)
    __gt__, __ge__ = _forward(operator.gt), _forward(operator.ge)
    __add__, __radd__ = _forward(operator.add), _reflected(operator.add)
    __sub__, __rsub__ = _forward(operator.sub), _reflected(operator.sub)
    __mul__, __rmul__ = _forward(operator.mul), _reflected(operator.mul)
    __mod__, __rmod__ = _forward(operator.mod), _reflected(operator.mod)
    __truediv__, __rtruediv__ = _forward(operator.truediv), _reflected(operator.truediv)
    __floordiv__, __rfloordiv__ = _forward(operator.floordiv), _reflected(operator.floordiv)

    def _integer_(self, ring: Any) -> Any:
        # Sage's `Integer` does not look for `__index__`.
        return ring(self.__index__())

    def _sympy_(self) -> Any:
        # SymPy would otherwise take an order for a float, which equals none of its integers.
        return sys.modules["sympy"].sympify(self.value)

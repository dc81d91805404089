"""What a call may spend."""

from __future__ import annotations

import math
import operator
import re
import sys
from collections.abc import Callable, Mapping
from typing import Any, TypedDict

from . import _native


class Options(TypedDict, total=False):
    """The keywords that every call takes. Those given to a structure are its calls' defaults.

    timeout: seconds, or None for no limit. The default is 60.
    memory: bytes, or a size such as "500M". The default is "4G", or what the process has.
    threads: the default is all cores. With 1, each run gives the same certificate.
    method: the only method to use, such as "cosets".
    polish: whether to look briefly for a shorter or simpler proof once there is one.
    work: a limit in ticks of about a nanosecond, which is the same on every machine.
    bound: seek only solutions of an equation with at most so many letters in each value.
    max_work, max_memory, max_file_size, max_integer_size, max_nesting: the checker's limits.

    >>> G = dehn.Group("<a, b | a^8, b^7, (a*b)^2, (a^-1*b)^3>", threads=1)
    >>> G.order(work=100_000).cause
    'work'
    """

    timeout: float | None
    memory: int | str
    threads: int
    method: str
    polish: bool
    work: int
    bound: int
    max_work: int
    max_memory: int | str
    max_file_size: int | str
    max_integer_size: int
    max_nesting: int


def count(name: str, value: Any, least: int = 1) -> int:
    """Any system's integer, as one that a machine word holds."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if number < least:
        raise ValueError(f"{name} must be at least {least}")
    return min(number, sys.maxsize)


def _seconds(name: str, value: Any) -> float:
    if not (value is None or hasattr(value, "__float__")):
        raise TypeError(f"{name} must be a number of seconds, not {type(value).__name__}")
    seconds = math.inf if value is None else float(value)
    if not seconds > 0:
        raise ValueError(f"{name} must be positive")
    return seconds


def _size(name: str, value: Any) -> int:
    if isinstance(value, float) and math.isfinite(value):
        value = int(value)
    elif isinstance(value, str):
        match = re.fullmatch(r"([0-9]{1,20}(?:\.[0-9]+)?) ?(?:([kmgt])i?)?b?", value.lower())
        if not match:
            raise ValueError(f'{name} must be a size such as "500M" or "8G", not {value!r}')
        value = int(float(match[1]) * 1024 ** " kmgt".index(match[2] or " "))
    return count(name, value)


def _of_type(wanted: type) -> Callable[[str, Any], object]:
    def vet(name: str, value: Any) -> object:
        if not isinstance(value, wanted):
            raise TypeError(f"{name} must be a {wanted.__name__}, not {type(value).__name__}")
        return value

    return vet


_READERS: dict[str, Callable[[str, Any], object]] = {
    "timeout": _seconds,
    "memory": _size,
    "threads": count,
    "method": _of_type(str),
    "polish": _of_type(bool),
    "work": count,
    "bound": lambda name, value: count(name, value, 0),
    "max_work": count,
    "max_memory": _size,
    "max_file_size": _size,
    "max_integer_size": count,
    "max_nesting": count,
}


def settings(options: Mapping[str, object]) -> _native.Settings:
    wishes: dict[str, object] = dict.fromkeys(_READERS)
    for name, value in options.items():
        if name not in _READERS:
            raise TypeError(f"there is no option {name!r}; the options are {', '.join(_READERS)}")
        wishes[name] = _READERS[name](name, value)
    return _native.Settings(wishes)


# For what is no search, such as reading and printing.
DEFAULT = settings({})

"""The values in what the compiled part gives back."""

import json
import math
from decimal import Decimal
from typing import Any

# `int` and `str` may refuse a number of more digits than this, and `Decimal` takes any.
_SAFE_DIGITS = 600
_SAFE_NUMBER = 10**_SAFE_DIGITS


def fields(payload: tuple[bytes, list[bytes]]) -> Any:
    return json.loads(payload[0])


def integer(digits: str) -> int:
    return int(digits) if len(digits) <= _SAFE_DIGITS else int(Decimal(digits))


def digits(number: int) -> str:
    return str(number) if abs(number) < _SAFE_NUMBER else str(Decimal(number))


def size(answer: str) -> int | float:
    """An order or an index."""
    return math.inf if answer == "infinite" else integer(answer)


def invariants(answer: str) -> tuple[int, ...]:
    return () if answer == "1" else tuple(map(integer, answer.split()))

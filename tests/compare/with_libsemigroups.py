"""Answers one question with libsemigroups, and prints the time that it took."""

import json
import sys
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from libsemigroups_pybind11 import (
    KnuthBendix,
    Presentation,
    ReportGuard,
    ToddCoxeter,
    congruence_kind,
    presentation,
)


def complete(monoid: Any, equality: list[list[int]] | None) -> None:
    start = time.perf_counter()
    system = KnuthBendix(congruence_kind.twosided, monoid)
    if equality:
        # Stopping as soon as the words meet is its best setting for a true equality.
        system.run_until(lambda: system.currently_contains(*equality).name == "true")
    else:
        system.number_of_classes()
    print("seconds", time.perf_counter() - start)


def count(monoid: Any, limit: float) -> None:
    """The size by the fastest method. Each is stopped once it has lost."""
    side, strategy = congruence_kind.twosided, ToddCoxeter.options.strategy
    methods: dict[str, Callable[[], Any]] = {
        "HLT": lambda: ToddCoxeter(side, monoid).strategy(strategy.hlt),
        "Felsch": lambda: ToddCoxeter(side, monoid).strategy(strategy.felsch),
        "Knuth-Bendix": lambda: KnuthBendix(side, monoid),
    }
    report = ""
    for name, method in methods.items():
        start = time.perf_counter()
        runner = method()
        runner.run_for(timedelta(seconds=limit))
        size = runner.number_of_classes() if runner.finished() else None
        seconds = time.perf_counter() - start
        if size is not None and seconds < limit:
            limit, report = seconds, f"{size} {name} seconds {seconds}"
    print(report)


def main() -> None:
    """With a limit as its argument, it counts the elements by every method."""
    letters, relations, equality = json.load(sys.stdin)
    _silence = ReportGuard(False)
    monoid = Presentation(letters)
    monoid.contains_empty_word(True)
    for left, right in relations:
        presentation.add_rule(monoid, left, right)
    if sys.argv[1:]:
        count(monoid, float(sys.argv[1]))
    else:
        complete(monoid, equality)


if __name__ == "__main__":
    main()

"""Answers one question with libsemigroups' Knuth-Bendix, and prints the time that it took."""

import json
import sys
import time

from libsemigroups_pybind11 import (
    KnuthBendix,
    Presentation,
    ReportGuard,
    congruence_kind,
    presentation,
)


def main() -> None:
    letters, relations, equality = json.load(sys.stdin)
    _silence = ReportGuard(False)
    monoid = Presentation(letters)
    monoid.contains_empty_word(True)
    for left, right in relations:
        presentation.add_rule(monoid, left, right)
    start = time.perf_counter()
    system = KnuthBendix(congruence_kind.twosided, monoid)
    if equality:
        # Stopping as soon as the words meet is its best setting for a true equality.
        system.run_until(lambda: system.currently_contains(*equality).name == "true")
    else:
        system.number_of_classes()
    print("seconds", time.perf_counter() - start)


if __name__ == "__main__":
    main()

"""Measures how dehn shares its time: among its methods, between two cores, and with the checker."""

import argparse
import json
from collections.abc import Iterator
from functools import partial

import automatic_problems
import monoid_problems
import problems
import programs
from programs import PATIENCE, SHORTEST, Run, repeated
from tables import mean, row, seconds, table, worst

METHODS = [
    "magnus",
    "search",
    "rewriting",
    "cosets",
    "quotients",
    "lattices",
    "collection",
    "nilpotent",
    "automatic",
    "small-cancellation",
    "transducers",
]
# On shorter runs a second core has little to do.
SHORTEST_SHARED = 1.0


def texts(options: argparse.Namespace) -> dict[str, str]:
    if options.suite:
        lines = map(json.loads, options.suite.read_text("utf-8").splitlines())
        return {line["id"]: line["problem"] for line in lines}
    orders = problems.FINITE | problems.LARGE | automatic_problems.GROUPS
    questions = {name: text + "\norder" for name, text in orders.items()}
    return questions | problems.OTHERS | monoid_problems.SIZES


def solve(text: str, limit: float, method: str, threads: int = 1) -> Run | None:
    file = programs.write("problem.dehn", text)
    return programs.dehn("solve", file, limit, f"--method={method}", threads=threads)


def best_method(text: str, limit: float) -> tuple[str, Run | None]:
    """The limit grows until some method finishes, since most never will."""
    for trial in (limit / 64, limit / 16, limit / 4, limit):
        times = {}
        for method in METHODS:
            if run := solve(text, trial, method):
                times[method] = trial = run.seconds
        if times:
            method = min(times, key=times.__getitem__)
            return method, repeated(partial(solve, text, limit, method))
    return "none", None


def methods(options: argparse.Namespace) -> Iterator[str]:
    """The cases that `auto` finishes, but not at once. A method must too, to count."""
    yield table("Problem", "auto, s", "dehn-check, s", "Best method", "Its s")
    ratios: dict[str, float] = {}
    checking: dict[str, float] = {}
    for name, text in texts(options).items():
        auto = repeated(partial(solve, text, options.long, "auto"))
        if not auto or auto.seconds < SHORTEST:
            continue
        check = repeated(partial(programs.dehn_check, options.long))
        method, single = best_method(text, options.long)
        yield row(name, seconds(auto), seconds(check), method, seconds(single))
        ratios |= {name: auto.seconds / single.seconds} if single else {}
        checking |= {name: check.seconds / auto.seconds} if check else {}
    yield f"\nAgainst the best method: {mean([*ratios.values()])}. At worst {worst(ratios)}."
    yield f"Checking against solving: {mean([*checking.values()])}. At worst {worst(checking)}."


def cores(options: argparse.Namespace) -> Iterator[str]:
    """For each method, the cases that take it over a second on one thread."""
    chosen = {
        "auto": texts(options),
        "rewriting": {name: text + "\norder" for name, text in problems.FINITE.items()},
        "quotients": problems.COVERS,
        "automatic": {name: text + "\norder" for name, text in automatic_problems.GROUPS.items()},
    }
    yield table("Method", "Problem", "One thread, s", "Two, s")
    means = []
    for method, cases in chosen.items():
        gains = []
        for name, text in (texts(options) if options.suite else cases).items():
            one = solve(text, options.long, method)
            if not one or one.seconds < SHORTEST_SHARED:
                continue
            two = solve(text, PATIENCE * one.seconds, method, threads=2)
            yield row(method, name, seconds(one), seconds(two))
            gains.append(one.seconds / two.seconds if two else 1 / PATIENCE)
        means.append(f"{method} {mean(gains)}")
    yield f"\nGeometric means of the gain: {'; '.join(means)}."

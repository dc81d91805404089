"""The duels in polycyclic groups, nilpotent quotients and monoids, where answers are compared."""

import argparse
import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import monoid_problems
import polycyclic_problems
import programs
from polycyclic_peers import gap_polycyclic, nq, surviving_class
from programs import PATIENCE, Run, best, repeated
from tables import mean, milliseconds, row, table
from words import read


@dataclass
class Case:
    name: str
    text: str
    peer: Run | None
    # The peer's answer, and then anything that it says of its method.
    says: list[str]


def chosen(
    options: argparse.Namespace, own: dict[str, str], suits: Callable[[dict[str, Any]], bool]
) -> dict[str, str]:
    if not options.suite:
        return own
    lines = map(json.loads, options.suite.read_text("utf-8").splitlines())
    return {line["id"]: line["problem"] for line in lines if suits(line)}


def said(run: Run | None) -> list[str]:
    return run.output.split("seconds ")[0].split() if run else []


def duel(peer: str, cases: Iterable[Case], limit: float) -> Iterator[str]:
    """The mean is over the cases that the peer finishes."""
    yield table("Problem", f"{peer} says", f"{peer}, ms", "dehn, ms", "Certificate, bytes")
    ratios = []
    for case in cases:
        file = programs.write("problem.dehn", case.text)
        patience = PATIENCE * limit if case.peer else limit
        run = repeated(partial(programs.dehn, "solve", file, patience))
        if run and case.peer and not re.search(rf'"answer": ?"{case.says[0]}"', run.output):
            raise SystemExit(f"{case.name}: {peer} says {case.says[0]}, and dehn {run.output}")
        size = programs.CERTIFICATE.stat().st_size if programs.CERTIFICATE.exists() else ""
        yield row(case.name, ", ".join(case.says), *map(milliseconds, (case.peer, run)), size)
        ratios += [(run.seconds if run else patience) / case.peer.seconds] if case.peer else []
    yield f"\nGeometric mean. Time: {mean(ratios)}."


def polycyclic(options: argparse.Namespace) -> Iterator[str]:
    def case(name: str, text: str) -> Case:
        hall = repeated(partial(gap_polycyclic, text, options.long, hall=True))
        limit = hall.seconds if hall else options.long
        peer = best(hall, repeated(partial(gap_polycyclic, text, limit, hall=False)))
        return Case(name, text, peer, said(peer) + ["Hall"] * (hall is not None and peer is hall))

    own = polycyclic_problems.EQUALITIES
    texts = chosen(options, own, lambda line: line.get("peer") == "GAP polycyclic")
    return duel("GAP", map(case, texts, texts.values()), options.long)


def nilpotent(options: argparse.Namespace) -> Iterator[str]:
    def case(name: str, text: str) -> Case:
        nilpotency = surviving_class(text, options.long)
        if not nilpotency:
            return Case(name, text, None, [])
        # With -p, it does not print the quotient.
        peer = repeated(partial(nq, text.split("\n")[0], nilpotency, options.long, "-p"))
        return Case(name, text, peer, ["no", f"class {nilpotency}"])

    texts = chosen(options, polycyclic_problems.SURVIVORS, lambda line: line.get("peer") == "nq")
    return duel("nq", map(case, texts, texts.values()), options.long)


def monoids(options: argparse.Namespace) -> Iterator[str]:
    def case(name: str, text: str) -> Case:
        peer = repeated(partial(programs.libsemigroups_size, read(name, text), options.long))
        return Case(name, text, peer, said(peer))

    def is_size(line: dict[str, Any]) -> bool:
        return bool(re.fullmatch(r"monoid .*\norder\s*", line["problem"]))

    texts = chosen(options, monoid_problems.SIZES, is_size)
    return duel("libsemigroups", map(case, texts, texts.values()), options.long)

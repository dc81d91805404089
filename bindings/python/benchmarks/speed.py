"""The figures of docs/performance.md for Python. Run it with a release build installed.

    python bindings/python/benchmarks/speed.py [questions] [census] [interrupts]

The census needs SnapPy, and races the `dehn` on the PATH.
"""

import json
import multiprocessing
import random
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from multiprocessing.pool import ThreadPool
from pathlib import Path
from typing import Any

import dehn

RUNS = 5
HARD = "<a, b | a^2, b^3, (a*b)^13, [a, b]^4>"
COMPLETE = {
    "A5": "<a, b | a^2, b^3, (a*b)^5>",
    "S5": "<a, b | a^2, b^5, (a*b)^4, [a, b]^3, [a, b^2]^2>",
    "PSL(2,13)": "<a, b | a^2, b^3, (a*b)^7, [a, b]^7>",
    "Order 10,752": "<a, b | a^8, b^7, (a*b)^2, (a^-1*b)^3>",
    "Genus 2": "<a, b, c, d | [a, b]*[c, d]>",
}


def microseconds_each(call: Callable[..., object], rows: list[Any]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        for row in rows:
            call(*row)
        times.append(time.perf_counter() - start)
    return statistics.median(times) / len(rows) * 1e6


def random_word(group: dehn.Group, length: int, rng: random.Random) -> dehn.Word:
    word = group.identity
    while len(word) < length:
        longer = word * rng.choice(group.generators) ** rng.choice([1, -1])
        word = max(word, longer, key=len)
    return word


def questions() -> None:
    """A yes asks a word against its normal form, and a no against that times a generator."""
    print("| Group | Rules | `ask`, yes | `ask`, no | `equals`, yes | `normal_form` |")
    print("|---|---|---|---|---|---|")
    rng = random.Random(1)
    for name, text in COMPLETE.items():
        group = dehn.Group(text)
        rules = group.complete().rules
        words = [random_word(group, 30, rng) for _ in range(2000)]
        pairs = [(word, group.normal_form(word)) for word in words]
        yes = [(f"{u} = {v}",) for u, v in pairs]
        no = [(f"{u} = {v * group.generators[0]}",) for u, v in pairs]
        assert all(group.ask(*row) for row in yes) and not any(group.ask(*row) for row in no)
        times = [
            microseconds_each(group.ask, yes),
            microseconds_each(group.ask, no),
            microseconds_each(group.equals, pairs),
            microseconds_each(group.normal_form, [(word,) for word in words]),
        ]
        print(f"| {name} | {len(rules):,} | {' | '.join(f'{it:.0f}' for it in times)} |")


def save_order(folder: Path, number: int, group: dehn.Group) -> str:
    reply = group.order(threads=1)
    reply.save(folder / f"{number}.dcert")
    return reply.answer


def by_python(theirs: list[Any], cores: int, pool: Any, folder: Path) -> list[str]:
    rows = [(number, dehn.Group(group)) for number, group in enumerate(theirs)]
    if pool is None:
        return [save_order(folder, *row) for row in rows]
    with pool(cores) as workers:
        return list(workers.starmap(partial(save_order, folder), rows, chunksize=10))


def by_batch(problems: Path, cores: int, folder: Path) -> list[str]:
    flags = ["--ask", "order", "--threads", str(cores), "-o", str(folder)]
    subprocess.run(["dehn", "batch", problems, *flags], check=True, capture_output=True)
    lines = map(json.loads, (folder / "results.jsonl").read_text().splitlines())
    return [line["answers"][0] for line in lines]


def census() -> None:
    """Each side reads, solves, checks and writes a certificate. SnapPy's own time is in neither."""
    import snappy

    theirs = [M.fundamental_group() for M in snappy.OrientableClosedCensus[:1000]]
    ways = [
        (1, "A loop", None),
        (2, "A pool of threads", ThreadPool),
        (2, "A pool of processes", multiprocessing.get_context("fork").Pool),
    ]
    print("| Cores | In Python | `dehn batch` | Python | Ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        problems = Path(scratch, "problems.jsonl")
        lines = [json.dumps({"problem": str(dehn.Group(group))}) for group in theirs]
        problems.write_text("\n".join(lines))
        for cores, way, pool in ways:
            sides = [partial(by_batch, problems, cores), partial(by_python, theirs, cores, pool)]
            times: list[list[float]] = [[], []]
            for _ in range(RUNS):
                for side, own in zip(sides, times, strict=True):
                    folder, start = Path(tempfile.mkdtemp(dir=scratch)), time.perf_counter()
                    answers = side(folder)
                    own.append(time.perf_counter() - start)
                    assert answers == ["infinite"] * len(theirs)
            batch, python = map(statistics.median, times)
            print(f"| {cores} | {way} | {batch:.2f} s | {python:.2f} s | {python / batch:.2f} |")


def interrupts() -> None:
    """From the signal to the KeyboardInterrupt."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    calls: dict[str, Callable[[dehn.Group], object]] = {
        "order": lambda group: group.order(),
        "order, by cosets": lambda group: group.order(method="cosets"),
        "complete": lambda group: group.complete(),
        "describe": lambda group: group.describe(),
        "subgroups": lambda group: group.subgroups(1000),
    }
    for name, call in calls.items():
        delays = []
        for after in [0.01, 0.3, 3.0]:
            signal.setitimer(signal.ITIMER_REAL, after)
            start = time.perf_counter()
            try:
                call(dehn.Group(HARD, timeout=600))
                raise AssertionError(f"{name} came to its end")
            except KeyboardInterrupt:
                delays.append(time.perf_counter() - start - after)
        print(f"{name}: at most {max(delays):.3f} s")


if __name__ == "__main__":
    parts = {"questions": questions, "census": census, "interrupts": interrupts}
    for part in sys.argv[1:] or parts:
        parts[part]()
        print()

"""Measures dehn alone: small proofs as whole processes, long words, and large batches."""

import argparse
import json
import random
import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import programs
from programs import RELEASE, SCRATCH, Run, dehn
from tables import mean, megabytes, row, seconds, table
from words import Word, inverse

LIMIT = 600
BAUMSLAG_SOLITAR = "group <a, b | a*b*a^-1 = b^2>\n[a^{0}*b*a^-{0}, b] = 1"
EASY = {
    "A yes in BS(1,2)": BAUMSLAG_SOLITAR.format(2),
    "A no in the trefoil group": "group <a, b | a*b*a = b*a*b>\na*b = b*a",
    "The order of A5": "group <a, b | a^2, b^3, (a*b)^5>\norder",
    "A member of S4": "group <a, b | a^2, b^3, (a*b)^4>\nb in <a, a*b>",
    "The bicyclic monoid": "monoid <a, b | a*b = 1>\nb*a = 1",
}
EASY_RUNS = 200


def surface_word(length: int) -> str:
    """A trivial word of the genus-2 surface group: relators inserted at random, then reduced."""
    rng = random.Random(length)
    relator = [1, 3, 0, 2, 5, 7, 4, 6]
    rotations = [r[i:] + r[:i] for r in (relator, inverse(relator)) for i in range(8)]
    word: Word = []
    while len(word) < length:
        places = set(rng.sample(range(len(word) + 1), 1 + min(len(word), length - len(word)) // 16))
        grown: Word = []
        for place in range(len(word) + 1):
            inserted = rng.choice(rotations) if place in places else []
            for letter in inserted + word[place : place + 1]:
                if grown and grown[-1] == letter ^ 1:
                    grown.pop()
                else:
                    grown.append(letter)
        word = grown
    text = "*".join("abcd"[letter // 2] + "^-1" * (letter % 2) for letter in word)
    return f"group <a, b, c, d | [a, b]*[c, d]>\n{text} = 1"


def typical(text: str) -> Run:
    """The run of median time, of five."""
    file = programs.write("problem.dehn", text)
    runs = [run for _ in range(5) if (run := dehn("solve", file, LIMIT))]
    middle = median(run.seconds for run in runs)
    return next(run for run in runs if run.seconds >= middle)


def growth() -> Iterator[str]:
    yield table("Problem", "Seconds", "MB", "Certificate, bytes")
    cases = {f"BS(1,2), n = {n}": BAUMSLAG_SOLITAR.format(n) for n in (9, 100, 1000)}
    cases |= {f"Genus 2, 10^{n} letters": surface_word(10**n) for n in (5, 6, 7)}
    for name, text in cases.items():
        run = typical(text)
        yield row(name, seconds(run), megabytes(run), programs.CERTIFICATE.stat().st_size)


def easy(options: argparse.Namespace) -> Iterator[str]:
    """The builds take turns, since the machine's speed drifts."""
    builds: list[Path] = [RELEASE / "dehn", *filter(None, [options.other])]
    yield table("Question", *(["dehn, ms", "The other, ms"][: len(builds)]))
    ratios = []
    for name, text in EASY.items():
        file = programs.write("problem.dehn", text)
        times: list[list[float]] = [[] for _ in builds]
        for _ in range(EASY_RUNS):
            for build, own in zip(builds, times, strict=True):
                run = programs.run(
                    [build, "solve", file, "-o", programs.CERTIFICATE], LIMIT, "checked"
                )
                own.append(run.seconds if run else LIMIT)
        yield row(name, *(f"{1000 * median(own):.2f}" for own in times))
        ratios += [median(times[0]) / median(other) for other in times[1:]]
    yield f"\nGeometric mean. Time: {mean(ratios)}."


def small_problem(rng: random.Random) -> str:
    """An equality between short words, in a Baumslag-Solitar, torus knot or dihedral group."""
    m, n = rng.randint(1, 5), rng.randint(2, 7)
    relator = rng.choice([f"a*b^{m}*a^-1*b^-{n}", f"a^{m + 1}*b^-{n}", f"a^2, b^2, (a*b)^{n}"])
    u, v = ("".join(rng.choices("abAB", k=rng.randint(2, 6))) for _ in range(2))
    right = rng.choice([v, f"{u}*({relator.split(', ')[-1]})^({v})"])
    return f"group <a, b | {relator}>\n{u} = {right}"


def batches() -> Iterator[str]:
    yield table("Problems", "Seconds", "Problems a second", "MB")
    for count in (10_000, 100_000):
        rng = random.Random(count)
        lines = (json.dumps({"id": n, "problem": small_problem(rng)}) for n in range(count))
        file = programs.write("batch.jsonl", "\n".join(lines))
        output = SCRATCH / "batch"
        run = programs.run([RELEASE / "dehn", "batch", file, "-o", output], LIMIT, " 0 unknown")
        yield row(count, seconds(run), round(count / run.seconds) if run else "", megabytes(run))
        shutil.rmtree(output)

"""Compares dehn with its peers, mostly on one thread each, and writes tables and a plot."""

import argparse
import json
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from matplotlib.figure import Figure

import automatic_problems
import duels
import portfolio
import problems
import programs
import scale
from programs import PATIENCE, SHORTEST, Run, ace, best, dehn, kbprog, repeated
from questions import questions
from subgroups import subgroups
from tables import mean, megabytes, milliseconds, row, seconds, table, worst
from words import Problem, read

# The seconds that autgroup has for a group.
LONGEST = 60
# The memory that dehn has for an automatic structure.
MOST_KILOBYTES = 2**21
REPEATS = 9
Program = Callable[[Problem, float], Run | None]

RACERS: dict[str, Program] = {
    "dehn": lambda problem, limit: dehn("solve", problem, limit),
    "kbprog": lambda problem, limit: kbprog(problem, limit) or kbprog(problem, limit, "recursive"),
    "ACE": lambda problem, limit: best(ace(problem, limit, "hlt"), ace(problem, limit, "hard")),
    "libsemigroups": programs.libsemigroups,
    "GAP": programs.gap,
    "E": lambda problem, limit: programs.eprover(programs.tptp(problem), limit),
}


def duel(name: str, theirs: Program, ours: Program, limit: float) -> Iterator[str]:
    """The cases that the peer finishes, but not at once."""
    yield table("Group", f"{name}, s", "dehn, s", "dehn-check, s", f"{name}, MB", "dehn, MB")
    times, memory, checking = {}, [], []
    for problem in problems.orders():
        peer = repeated(partial(theirs, problem, limit))
        if not peer or peer.seconds < SHORTEST:
            continue
        run = repeated(partial(ours, problem, PATIENCE * limit))
        check = repeated(partial(programs.dehn_check, limit)) if run else None
        yield row(problem.name, *map(seconds, (peer, run, check)), *map(megabytes, (peer, run)))
        times[problem.name] = (run.seconds if run else PATIENCE * limit) / peer.seconds
        memory += [run.kilobytes / peer.kilobytes] if run else []
        checking += (
            [check.seconds / run.seconds] if run and check and run.seconds > SHORTEST else []
        )
    yield f"\nGeometric means. Time: {mean([*times.values()])}. Memory: {mean(memory)}."
    yield f"Worst time: {worst(times)}. Checking against solving: {mean(checking)}."


def completion(options: argparse.Namespace) -> Iterator[str]:
    def complete(problem: Problem, limit: float) -> Run | None:
        precedence = "<".join(f"{x}<{x}^-1" for x in problem.generators)
        return dehn("complete", problem, limit, "--order=shortlex", f"--precedence={precedence}")

    return duel("kbprog", kbprog, complete, options.long)


def cosets(options: argparse.Namespace) -> Iterator[str]:
    def enumerate_cosets(problem: Problem, limit: float) -> Run | None:
        return dehn("solve", problem, limit, "--method=cosets")

    return duel("ACE", RACERS["ACE"], enumerate_cosets, options.long)


def automatic(options: argparse.Namespace) -> Iterator[str]:
    """A failure counts as all the time that dehn had, and as the memory that it was allowed."""
    heads = ["autgroup, s", "dehn, s", "autgroup, MB", "dehn, MB", "Certificate, bytes"]
    yield table("Group", *heads)
    times, memory, failures = {}, {}, []
    for name, text in automatic_problems.GROUPS.items():
        problem = read(name, text + "\norder")
        peer = repeated(partial(programs.autgroup, problem, LONGEST))
        if not peer or peer.seconds < SHORTEST:
            continue
        limit = max(options.long, PATIENCE * peer.seconds)
        flags = "--method=automatic", f"--memory={MOST_KILOBYTES}K"
        run = repeated(partial(dehn, "solve", problem, limit, *flags))
        if run and json.loads(run.output)["answer"] != "infinite":
            raise SystemExit(f"{name} is infinite, and dehn says {run.output}")
        size = programs.CERTIFICATE.stat().st_size if run else ""
        yield row(name, *map(seconds, (peer, run)), *map(megabytes, (peer, run)), size)
        times[name] = (run.seconds if run else limit) / peer.seconds
        memory[name] = (run.kilobytes if run else MOST_KILOBYTES) / peer.kilobytes
        failures += [] if run else [name]
    yield f"\nGeometric means. Time: {mean([*times.values()])}. Memory: {mean([*memory.values()])}."
    yield f"Worst. Time: {worst(times)}. Memory: {worst(memory)}."
    others = [name for name in automatic_problems.GROUPS if name not in times]
    yield f"Left out, as autgroup is too quick or too slow: {', '.join(others) or 'none'}."
    yield f"Not solved by dehn: {', '.join(failures) or 'none'}."


def indices(options: argparse.Namespace) -> Iterator[str]:
    """Most of these take milliseconds, so each time is the least of several runs."""
    cases = [read(name, text) for name, text in problems.INDICES.items()]
    if options.suite:
        lines = map(json.loads, options.suite.read_text("utf-8").splitlines())
        cases = [
            read(line["id"], line["problem"])
            for line in lines
            if line.get("peer", "").startswith("ACE") and "\nindex" in line["problem"]
        ]
    yield table("Subgroup", "ACE, ms", "dehn, ms")
    ratios = []
    for problem in cases:
        peer = best(*(RACERS["ACE"](problem, options.long) for _ in range(REPEATS)))
        run = best(*(dehn("solve", problem, options.long) for _ in range(REPEATS)))
        yield row(problem.name, milliseconds(peer), milliseconds(run))
        ratios += [(run.seconds if run else options.long) / peer.seconds] if peer else []
    yield f"\nGeometric mean. Time: {mean(ratios)}."


def baumslag_solitar(options: argparse.Namespace) -> Iterator[str]:
    problem = read("BS(1,2)", problems.OTHERS["BS(1,2)"])
    peer = programs.spass(programs.tptp(problem), 6 * options.long)
    run = best(*(dehn("solve", problem, options.long) for _ in range(5)))
    ratio = f"{peer.seconds / run.seconds:.0f}" if peer and run else "unknown"
    yield table("SPASS, s", "dehn, s", "Ratio")
    yield row(seconds(peer), seconds(run), ratio)


def race(options: argparse.Namespace) -> Iterator[str]:
    cases = problems.everything()
    if options.suite:
        lines = map(json.loads, options.suite.read_text("utf-8").splitlines())
        cases = [read(line["id"], line["problem"]) for line in lines]
    yield table("Program", f"Solved of {len(cases)}, in {options.short:g} s each", "Not by dehn")
    figure = Figure(figsize=(7, 4), layout="tight")
    axes = figure.subplots()
    ours: dict[str, float] = {}
    for name, program in RACERS.items():
        runs = {problem.name: program(problem, options.short) for problem in cases}
        solved = {case: run.seconds for case, run in runs.items() if run}
        ours = solved if name == "dehn" else ours
        yield row(name, len(solved), ", ".join(case for case in solved if case not in ours))
        times = [*sorted(max(time, 0.001) for time in solved.values()), options.short]
        axes.step(times, [*range(1, len(times)), len(solved)], where="post", label=name)
    axes.set(xscale="log", xlabel="seconds", ylabel=f"problems solved, of {len(cases)}")
    axes.legend()
    figure.savefig(options.output / "solved.svg", metadata={"Date": None, "Creator": None})


def unit_equality(options: argparse.Namespace) -> Iterator[str]:
    if not options.tptp:
        yield "\nSkipped: give --tptp."
        return
    files = sorted(options.tptp.resolve().glob("*.p"))
    limit = 2 * options.short
    yield table("Program", f"Solved of {len(files)}, in {limit:g} s each")
    yield row("dehn", sum(bool(dehn("solve", file, limit)) for file in files))
    yield row("E", sum(bool(programs.eprover(file, limit)) for file in files))


def main() -> None:
    parts: dict[str, Callable[[argparse.Namespace], Iterator[str]]] = {
        part.__name__: part
        for part in (completion, cosets, automatic, indices, baumslag_solitar, race, unit_equality)
    }
    parts |= {part.__name__: part for part in (duels.polycyclic, duels.nilpotent, duels.monoids)}
    parts |= {part.__name__: part for part in (questions, subgroups)}
    parts |= {part.__name__: part for part in (portfolio.methods, portfolio.cores, scale.easy)}
    parts |= {"growth": lambda _: scale.growth(), "batches": lambda _: scale.batches()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument(
        "--suite",
        type=Path,
        help="JSON Lines with `id` and `problem`, for the race, the indices, methods, cores, "
        "and the duels polycyclic, nilpotent and monoids",
    )
    parser.add_argument("--other", type=Path, help="another build of dehn, for the easy questions")
    parser.add_argument("--tptp", type=Path, help="a folder of TPTP unit equality problems")
    parser.add_argument("--short", type=float, default=1, help="seconds for a problem of the race")
    parser.add_argument("--long", type=float, default=20, help="seconds for one of a duel")
    parser.add_argument("--output", type=Path, default=Path("target/comparison"))
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    lines = []
    for name in options.only:
        for line in chain([f"\n## {name}"], parts[name](options)):
            print(line, flush=True)
            lines.append(line)
    (options.output / "tables.md").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()

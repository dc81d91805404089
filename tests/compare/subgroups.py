"""The duel on subgroups of low index, with GAP and with SnapPy's low_index."""

import argparse
import json
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import programs
from duels import said
from programs import Run
from tables import mean, row, seconds, table, worst

# GAP is stopped after this many seconds, and then counts as having taken them.
GAP_LIMIT = 2.0


@dataclass
class Group:
    """Capitals are inverses. low_index tests the `long` relators only on finished tables."""

    name: str
    index: int
    short: str
    long: str = ""

    def relators(self) -> list[str]:
        return self.short.split() + self.long.split()

    def generators(self) -> list[str]:
        return sorted(set("".join(self.relators()).lower()))

    def products(self) -> str:
        def product(word: str) -> str:
            return "*".join(x if x.islower() else f"{x.lower()}^-1" for x in word)

        return ", ".join(map(product, self.relators()))


# The first ten are from the benchmark of low_index 1.3, with its division of the relators.
GROUPS = [
    Group("K11n34", 7, "aaBcbbcAc", "aacAbCBBaCAAbbcBc"),
    Group(
        "K15n12345",
        7,
        "aBcACAcb",
        "aBaCacBAcAbaBabaCAcAbaBaCacBAcAbaBabCAcAbABaCabABAbABaCabCAcAb",
    ),
    Group("o9_15405", 9, "", "aaaaabbbaabbbaaaaabbbaabbbaaaaaBBBBBBBB"),
    Group("K5_13(3,0)", 12, "bbb abABaaBAbabABaaBAbabABAb"),
    Group(
        "K15n145097(0,1)",
        6,
        "aBCBabaBAbcbAccAbC",
        "aBAbcbAcbAcAbAcAbAcAbCaBC aBCBabABaaaaaaaaaaaaaaaaBAbcbAccbAcbAcAC",
    ),
    Group("Dodecahedral census, 3", 5, "abbDDabacdc acdAcDc aBacddBBcD acddCdCbAddB"),
    Group(
        "L14a26995(2,0)(2,0)(2,0)",
        6,
        "bb aa cdcd aCABacAddcDbABdCDDaCAbac aBdcDbABddcDbaBdCDbABacAb "
        "aCAbacACBDCbcaCAbacACBcdbcaCABacACBc",
    ),
    Group("Orbifold O333_2", 11, "aaa bbb ccc dd BaBa CaCaCa CbCbCbCb DbDbDb DcDc"),
    Group("S7", 35, "aaaaaaa bb abababababab AbabAbabAbab AAbaabAAbaab AAAbaaabAAAbaaab"),
    Group("Modular group", 22, "aa bbb"),
    Group("Triangle (2,3,7)", 50, "aa bbb " + "ab" * 7),
    Group("Coxeter [5,3,5]", 32, "aa bb cc dd acac adad bdbd bcbcbc ababababab cdcdcdcdcd"),
    Group("Fibonacci F(2,8)", 10, "abC bcD cdE deF efG fgH ghA haB"),
    Group("Surface of genus 2", 5, "ABabCDcd"),
]


def gap(group: Group) -> Run | None:
    script = (
        f"F := FreeGroup({json.dumps(group.generators())});;\n"
        + "".join(f"{x} := F.{i};;\n" for i, x in enumerate(group.generators(), 1))
        + f"G := F / [{group.products()}];; start := Runtime();;\n"
        f"count := Length(LowIndexSubgroupsFpGroup(G, {group.index}));;\n"
        'Print(count, " seconds ", Float((Runtime() - start + 1) / 1000), "\\n");\n'
    )
    return programs.interpreted(["gap", "-q", "-A", "--quitonbreak"], GAP_LIMIT, script)


def low_index(group: Group, threads: int, limit: float) -> Run | None:
    task = [len(group.generators()), group.short.split(), group.long.split(), group.index, threads]
    script = Path(__file__).with_name("with_low_index.py")
    return programs.interpreted([sys.executable, script], limit, json.dumps(task))


def dehn(group: Group, threads: int, limit: float, *flags: str | Path) -> Run | None:
    text = f"group <{', '.join(group.generators())} | {group.products()}>"
    command: list[str | Path] = [programs.RELEASE / "dehn", "subgroups", "-e", text, "--json"]
    command += [f"--index={group.index}", f"--threads={threads}", f"--timeout={limit}", *flags]
    return programs.run(command, limit + 0.5, '"cut_short":false')


def subgroups(options: argparse.Namespace) -> Iterator[str]:
    """A failure counts as all the time that the program had."""
    if find_spec("low_index") is None:
        raise SystemExit("low_index is not installed: use tests/compare/run")
    cores = len(os.sched_getaffinity(0))
    limit = options.long
    heads = ["GAP, s", "low_index, s", "dehn, s", f"low_index on {cores}, s", f"dehn on {cores}, s"]
    yield table("Group", "Index", "Classes", *heads, "Without -o, s", "Certificate, KB")
    ratios: dict[str, dict[str, float]] = {}
    for group in GROUPS:
        programs.CERTIFICATE.unlink(missing_ok=True)
        by_gap = gap(group)
        theirs = [low_index(group, threads, limit) for threads in (1, cores)]
        ours = [dehn(group, threads, limit, "-o", programs.CERTIFICATE) for threads in (1, cores)]
        unkept = dehn(group, cores, limit)
        counts = {int(said(run)[-1]) for run in (by_gap, *theirs) if run}
        counts |= {len(run.output.splitlines()) - 1 for run in (*ours, unkept) if run}
        if len(counts) > 1:
            raise SystemExit(f"{group.name}: the programs count {counts} classes")
        size = programs.CERTIFICATE.stat().st_size // 1024 if any(ours) else ""
        times = map(seconds, (by_gap, theirs[0], ours[0], theirs[1], ours[1], unkept))
        yield row(group.name, group.index, min(counts, default=""), *times, size)
        for against, run, peer, patience in (
            (f"GAP, stopped at {GAP_LIMIT:g} s", ours[0], by_gap, GAP_LIMIT),
            ("low_index on one thread", ours[0], theirs[0], limit),
            ("low_index on all cores", ours[1], theirs[1], limit),
        ):
            ratio = (run.seconds if run else limit) / (peer.seconds if peer else patience)
            ratios.setdefault(against, {})[group.name] = ratio
    yield ""
    for against, times_by_group in ratios.items():
        average = mean([*times_by_group.values()])
        yield f"Time against {against}. Geometric mean: {average}. Worst: {worst(times_by_group)}."

"""Runs dehn and each peer on a problem. A run that gives no answer in time is None."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from words import Problem, Word, inverse

RELEASE = Path("target/release").resolve()
PACKAGES = Path("target/peers/gap/pkg").resolve()
INTERPRETER_START = 3.0
# In a duel dehn may run this many times the limit, so that a loss counts in full.
PATIENCE = 4
# Shorter runs mostly measure the start of a process.
SHORTEST = 0.1
REPEATS = 3
LONG_RUN = 5.0
FOLDER = tempfile.TemporaryDirectory()
SCRATCH = Path(FOLDER.name)
CERTIFICATE = SCRATCH / "proof.dcert"


@dataclass
class Run:
    seconds: float
    kilobytes: int
    output: str


def run(command: list[str | Path], limit: float, answer: str, stdin: str = "") -> Run | None:
    """The run, if it ended in time and its output matches the pattern `answer`."""
    memory = SCRATCH / "memory"
    start = time.perf_counter()
    process = subprocess.Popen(
        ["/usr/bin/time", "-f%M", "-o", memory, *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )
    # A timeout in communicate() would poll, which blurs runs of a few milliseconds.
    killer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
    killer.start()
    output, _ = process.communicate(stdin)
    seconds = time.perf_counter() - start
    killer.cancel()
    if seconds > limit or not re.search(answer, output):
        return None
    return Run(seconds, int(memory.read_text().split()[-1]), output)


def interpreted(command: list[str | Path], limit: float, stdin: str) -> Run | None:
    """A script that times its own work, so that the interpreter's start is not counted."""
    result = run(command, limit + INTERPRETER_START, r"seconds \S+", stdin)
    seconds = float(result.output.split("seconds ")[1].split()[0]) if result else limit
    return replace(result, seconds=seconds) if result and seconds < limit else None


def best(*runs: Run | None) -> Run | None:
    return min(filter(None, runs), key=lambda run: run.seconds, default=None)


def repeated(program: Callable[[], Run | None]) -> Run | None:
    """The best of several runs, unless one fails or takes long."""
    first = program()
    again = REPEATS - 1 if first and first.seconds < LONG_RUN else 0
    return best(first, *(program() for _ in range(again)))


def write(name: str, text: str) -> Path:
    (SCRATCH / name).write_text(text)
    return SCRATCH / name


def dehn(
    verb: str, source: Problem | Path, limit: float, *flags: str, threads: int = 1
) -> Run | None:
    file = source if isinstance(source, Path) else write("problem.dehn", source.text)
    CERTIFICATE.unlink(missing_ok=True)
    command: list[str | Path] = [RELEASE / "dehn", verb, file, "--json", "-o", CERTIFICATE]
    # An unknown lists what was learnt, and that has answers too.
    answer = r'(?s)\A(?!.*"answer": ?"unknown").*("answer"|"outcome": ?"complete")'
    return run(
        [*command, f"--timeout={limit}", f"--threads={threads}", *flags], limit + 0.5, answer
    )


def dehn_check(limit: float) -> Run | None:
    """Checks the certificate of the last run of dehn."""
    return run([RELEASE / "dehn-check", "--json", CERTIFICATE], limit, '"answer"')


def product(word: Word, one: str) -> str:
    return "*".join(f"g{letter}" for letter in word) or one


def record(problem: Problem, ordering: str) -> Path:
    """KBMAG's input. An involution is declared as its own inverse."""
    involutions = {u[0] for u, v in problem.relations if not v and len(u) == 2 and u[0] == u[1]}

    def spell(word: Word) -> str:
        return product([x ^ 1 if x ^ 1 in involutions else x for x in word], "IdWord")

    letters = [x for x in problem.letters() if x ^ 1 not in involutions]
    inverses = ",".join(spell([x ^ 1]) for x in letters) if problem.group else ""
    equations = ",\n".join(f"[{spell(u)},{spell(v)}]" for u, v in problem.relations)
    text = (
        f'_RWS := rec(isRWS := true, ordering := "{ordering}",\n'
        f"generatorOrder := [{','.join(f'g{x}' for x in letters)}], inverses := [{inverses}],\n"
        f"equations := [{equations}]);\n"
    )
    return write("system", text)


def kbprog(problem: Problem, limit: float, ordering: str = "shortlex") -> Run | None:
    program = next(PACKAGES.glob("kbmag/bin/*/kbprog"))
    command: list[str | Path] = [program, "-me", "2000000", record(problem, ordering)]
    return None if problem.membership else run(command, limit, "#System is confluent")


def autgroup(problem: Problem, limit: float) -> Run | None:
    """Finds and verifies an automatic structure. The memory is that of its largest program.

    It tries small limits first, and then larger ones. Its flag -l would slow easy examples down.
    """
    program = next(PACKAGES.glob("kbmag/bin/*/autgroup"))
    return run([program, record(problem, "shortlex")], limit, "#Axiom checking succeeded")


def ace(problem: Problem, limit: float, strategy: str) -> Run | None:
    def spell(words: list[Word]) -> str:
        """Powers stay powers, since ACE looks for involutions and exploits exponents."""
        texts = []
        for word in filter(None, words):
            period = next(p for p in range(1, len(word) + 1) if word[:p] * (len(word) // p) == word)
            root = "*".join(f"{x // 2 + 1}{'^-1' * (x % 2)}" for x in word[:period])
            texts.append(f"({root})^{len(word) // period}")
        return ", ".join(texts)

    subgroup = problem.membership[1] if problem.membership else problem.index or []
    script = (
        f"workspace: 200M; group: {len(problem.generators)};\n"
        f"relators: {spell([u + inverse(v) for u, v in problem.relations])};\n"
        f"generators: {spell(subgroup)};\n"
        f"{strategy}; start;\n"
    )
    program = next(PACKAGES.glob("ace/bin/*/ace"))
    return run([program], limit, "INDEX = ", script) if problem.group else None


def gap(problem: Problem, limit: float) -> Run | None:
    def spell(word: Word) -> str:
        return "*".join(f"G.{x // 2 + 1}{'^-1' * (x % 2)}" for x in word) or "One(G)"

    if problem.group:
        relations = [spell(u + inverse(v)) for u, v in problem.relations]
    else:
        relations = [f"[{spell(u)}, {spell(v)}]" for u, v in problem.relations]
    question = "Size(G)"
    if problem.equality:
        question = " = ".join(map(spell, problem.equality))
    elif problem.membership:
        word, subgroup = problem.membership
        question = f"{spell(word)} in Subgroup(G, [{', '.join(map(spell, subgroup))}])"
    script = (
        f"G := Free{'Group' if problem.group else 'Monoid'}({len(problem.generators)});;\n"
        f"G := G / [{', '.join(relations)}];; t := Runtime();;\n"
        f'Print({question}, " seconds ", Float((Runtime() - t) / 1000), "\\n");\n'
    )
    return interpreted(["gap", "-q", "-A", "--quitonbreak"], limit, script)


def libsemigroups(problem: Problem, limit: float, *arguments: str) -> Run | None:
    script = Path(__file__).with_name("with_libsemigroups.py")
    task = json.dumps([problem.letters(), problem.monoid_relations(), problem.equality])
    command: list[str | Path] = [sys.executable, script, *arguments]
    return None if problem.membership else interpreted(command, limit, task)


def libsemigroups_size(problem: Problem, limit: float) -> Run | None:
    """The best of three methods, which have the limit each."""
    return libsemigroups(problem, 3 * limit, str(limit))


def tptp(problem: Problem) -> Path | None:
    """The equality with a unary function for each letter, which suits the provers best."""

    def term(word: Word, end: str) -> str:
        return "".join(f"g{x}(" for x in word) + end + ")" * len(word)

    if not problem.equality:
        return None
    lines = [
        f"cnf(r{i}, axiom, {term(u, 'X')} = {term(v, 'X')})."
        for i, (u, v) in enumerate(problem.monoid_relations())
    ]
    goal = " != ".join(term(side, "c") for side in problem.equality)
    return write("problem.p", "\n".join([*lines, f"cnf(goal, negated_conjecture, {goal})."]))


def eprover(file: Path | None, limit: float) -> Run | None:
    status = "SZS status (Unsatisfiable|Satisfiable|Theorem|CounterSatisfiable)"
    return run(["eprover", "--auto", "--silent", file], limit, status) if file else None


def spass(file: Path | None, limit: float) -> Run | None:
    command: list[str | Path] = ["SPASS", "-TPTP", "-PGiven=0", "-PProblem=0"]
    return run([*command, file], limit, "Proof found|Completion found") if file else None

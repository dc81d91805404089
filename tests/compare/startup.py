"""Writes solver/startup.ld, which puts the functions that easy questions run side by side.

It needs valgrind and a release build. Run it again when `compare.py --only easy` has slipped.
"""

import re
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from programs import CERTIFICATE, RELEASE, SCRATCH, write

ROOT = Path(__file__).parents[2]
# A function that fewer problems run stays where the compiler put it.
FEWEST_RUNS = 5
# A run that takes longer under valgrind is not that of an easy question.
SECONDS = 1
HEAD = "/* Written by tests/compare/startup.py. A name that is out of date does no harm. */"


def commands() -> Iterator[list[str | Path]]:
    """The fuzzers' seeds ask every kind of question. The comparison's own are left out."""
    for line in (ROOT / "fuzz/seeds.txt").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            _, verb, _, text = line.split("\t")
            file = write("problem.dehn", text.replace("\\n", "\n"))
            yield [RELEASE / "dehn", verb, file, "-o", CERTIFICATE, f"--timeout={SECONDS}"]


def functions(command: list[str | Path]) -> set[str]:
    """The symbols that it runs, with a wildcard for the hashes, which every build changes."""
    profile = SCRATCH / "callgrind.out"
    tool = ["valgrind", "--tool=callgrind", "--demangle=no", f"--callgrind-out-file={profile}"]
    if subprocess.run([*tool, *command], capture_output=True, check=False).returncode:
        return set()
    symbols = re.findall(r"^c?fn=\(\d+\) (_ZN\S+17h|_R\w+)", profile.read_text("utf-8"), re.M)
    return {re.sub(r"Cs\w{9,11}?_(?=\d)", "Cs*_", symbol) + "*" for symbol in symbols}


def main() -> None:
    runs: dict[str, list[int]] = defaultdict(list)
    for number, command in enumerate(commands()):
        for function in functions(command):
            runs[function].append(number)
    common = [function for function in runs if len(runs[function]) >= FEWEST_RUNS]
    common.sort(key=lambda function: (-len(runs[function]), runs[function], function))
    lines = [HEAD, "SECTIONS {", ".text.startup : {"]
    # The section is .text.NAME or .text.unlikely.NAME.
    lines += [f"*(*.{function})" for function in common]
    lines += ["}", "} INSERT BEFORE .text;"]
    (ROOT / "solver/startup.ld").write_text("\n".join(lines) + "\n", "utf-8")


if __name__ == "__main__":
    main()

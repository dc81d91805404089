"""Times dehn-verify against dehn-check, on these certificates or else on those of problems.py."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import problems
from programs import CERTIFICATE, RELEASE, Run, best, dehn, run
from tables import mean, megabytes, milliseconds, row, table, worst

VERIFY = Path("bindings/lean/.lake/build/bin/dehn-verify").resolve()
# Shorter checks mostly measure the start of a process.
SHORTEST = 0.01
REPEATS = 3
SOLVING_SECONDS = 10
CHECKING_SECONDS = 120


def fresh_certificates() -> Iterator[tuple[str, Path]]:
    for problem in problems.orders():
        for method in ("rewriting", "cosets"):
            if dehn("solve", problem, SOLVING_SECONDS, "--for-verify", f"--method={method}"):
                yield f"{problem.name} by {method}", CERTIFICATE


def timed(program: Path, certificate: Path) -> Run | None:
    command: list[str | Path] = [program, "--json", certificate]
    return best(*(run(command, CHECKING_SECONDS, '"answer"') for _ in range(REPEATS)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certificates", nargs="*", type=Path)
    given = [(str(path), path) for path in parser.parse_args().certificates]
    heads = ["dehn-check, ms", "dehn-verify, ms", "dehn-check, MB", "dehn-verify, MB"]
    print(table("Certificate", *heads))
    times, memory = {}, []
    for name, certificate in given or fresh_certificates():
        check = timed(RELEASE / "dehn-check", certificate)
        if not check or check.seconds < SHORTEST:
            continue
        runs = check, timed(VERIFY, certificate)
        print(row(name, *map(milliseconds, runs), *map(megabytes, runs)), flush=True)
        if verify := runs[1]:
            if verify.output != check.output:
                raise SystemExit(f"the two print different things for {name}")
            times[name] = verify.seconds / check.seconds
            memory.append(verify.kilobytes / check.kilobytes)
    print(f"\nGeometric means. Time: {mean(list(times.values()))}. Memory: {mean(memory)}.")
    print(f"Worst time: {worst(times)}.")


if __name__ == "__main__":
    main()

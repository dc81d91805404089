"""Runs GAP's polycyclic package and nq. Questions stay text, since their exponents are huge."""

import re
from itertools import groupby

from programs import Run, interpreted, run, write
from words import Word, inverse, read

GREATEST_CLASS = 30
# Generators x and y, and the word for y conjugated by x.
Conjugation = tuple[int, int, Word]


def conjugation(relator: Word, generator: int) -> Conjugation | None:
    """Reads the relator as x^-1 y x = w, for this generator x."""
    x = 2 * generator
    if len(relator) < 4 or relator.count(x) != 1 or relator.count(x + 1) != 1:
        return None
    start = relator.index(x + 1)
    _, y, end, *rest = relator[start:] + relator[:start]
    return (generator, y // 2, rest if y % 2 else inverse(rest)) if end == x else None


def series(generators: int, relators: list[Word]) -> tuple[list[int], list[Conjugation]]:
    """Orders the generators so that the relators say how each acts on every later one."""
    order: list[int] = []
    rules: list[Conjugation] = []
    while later := [x for x in range(generators) if x not in order]:
        for x in later:
            own = [relator for relator in relators if x in (letter // 2 for letter in relator)]
            found = [rule for relator in own if (rule := conjugation(relator, x))]
            if len(found) == len(own) and sorted([x, *(y for _, y, _ in found)]) == later:
                break
        else:
            raise ValueError("the relators are not those of a poly-Z presentation")
        order.append(x)
        rules += found
        relators = [relator for relator in relators if relator not in own]
    return order, rules


def gap_polycyclic(text: str, limit: float, hall: bool) -> Run | None:
    """Times the building of the collector, without a test of consistency, and the collection.

    Hall polynomials make large exponents cheap, but only a nilpotent group has them.
    """
    structure, question = text.strip().split("\n")
    problem = read("", structure + "\norder")
    relators = [u + inverse(v) for u, v in problem.relations]
    order, rules = series(len(problem.generators), relators)
    place = {x: number + 1 for number, x in enumerate(order)}

    lines = []
    for x, y, word in rules:
        runs = [
            (place[letter // 2], len([*same]) * (-1) ** letter) for letter, same in groupby(word)
        ]
        if runs != [(place[y], 1)]:
            flat = [number for syllable in runs for number in syllable]
            lines.append(f"SetConjugate(c, {place[y]}, {place[x]}, {flat});")
    lines.append("UpdatePolycyclicCollector(c);")
    setup = ""
    if hall:
        setup = 'MakeReadWriteGlobal("{0}");; {0} := true;;'.format("USE_COMBINATORIAL_COLLECTOR")
        lines.append("AddHallPolynomials(c);")
    question = question.replace("[", "Comm(").replace("]", ")")
    question = re.sub(r"(?<![\w^-])1\b", "One(G)", question)
    names = {name: f"g[{place[x]}]" for x, name in enumerate(problem.generators)}
    question = re.sub(r"\w+(?![\w(])", lambda name: names.get(name[0], name[0]), question)
    # As a function, it is parsed before the clock starts.
    script = (
        f'LoadPackage("polycyclic", false);; {setup}\n'
        f"decide := function() local c, G, g; c := FromTheLeftCollector({len(order)});\n"
        f"{' '.join(lines)}\n"
        "G := PcpGroupByCollectorNC(c); g := GeneratorsOfGroup(G);\n"
        f'if {question} then return "yes"; else return "no"; fi; end;;\n'
        "t := NanosecondsSinceEpoch();; answer := decide();; t := NanosecondsSinceEpoch() - t;;\n"
        'Print(answer, " seconds ", Float(t / 10^9), "\\n");\n'
    )
    return interpreted(["gap", "-q", "-A", "--quitonbreak"], limit, script)


def nq(structure: str, nilpotency: int, limit: float, *flags: str) -> Run | None:
    source = re.sub(r"\s*=\s*1\b", "", structure.removeprefix("group"))
    file = write("group.nq", source + "\n")
    return run(["anu-nq", *flags, file, str(nilpotency)], limit, "total runtime")


def surviving_class(text: str, limit: float) -> int | None:
    """The least class whose quotient changes when the question is made a relation."""
    structure, question = text.strip().split("\n")
    both = [structure, f"{structure.removesuffix('>')}, {question}>"]
    for nilpotency in range(1, GREATEST_CLASS):
        runs = [nq(presentation, nilpotency, limit) for presentation in both]
        quotients = [re.sub(r"#.*\n", "", run.output) for run in runs if run]
        if len(quotients) < 2:
            break
        if quotients[0] != quotients[1]:
            return nilpotency
    return None

"""Equalities in polycyclic groups, and commutators that survive in nilpotent quotients."""

import random
from functools import reduce
from itertools import combinations, product

from problems import group, two

SYLLABLES = 12


def unitriangular(size: int, digits: int, holds: bool) -> str:
    """A seeded word in UT(size, Z) against its normal form, or that times a central element."""
    places = [(i, i + gap) for gap in range(1, size) for i in range(size - gap)]
    name = {(i, j): f"e{i + 1}{j + 1}" for i, j in places}
    relations = []
    for x, y in combinations(places, 2):
        x, y = min(x, y), max(x, y)
        relations.append(f"[{name[x]}, {name[y]}] = {name[x[0], y[1]] if x[1] == y[0] else 1}")

    rng = random.Random(1000 * size + digits)
    matrix = [[int(i == j) for j in range(size)] for i in range(size)]
    word = []
    for _ in range(SYLLABLES):
        i, j = rng.choice(places[: size - 1])
        exponent = rng.choice([-1, 1]) * rng.randint(10**digits // 2, 10**digits)
        word.append(f"{name[i, j]}^{exponent}")
        for line in matrix:
            line[j] += exponent * line[i]
    matrix[0][-1] += not holds
    normal = []
    for i, j in places:
        exponent = matrix[i][j]
        normal += [f"{name[i, j]}^{exponent}"] if exponent else []
        matrix[i] = [x - exponent * y for x, y in zip(matrix[i], matrix[j], strict=True)]
    structure = f"group <{', '.join(name.values())} | {', '.join(relations)}>"
    return f"{structure}\n{'*'.join(word)} = {'*'.join(normal)}"


def sol(trace: int, power: int, holds: bool) -> str:
    """A conjugate in the Sol lattice whose monodromy is [[trace - 1, trace - 2], [1, 1]]."""
    x, y = 1, 0
    for _ in range(power):
        x, y = (trace - 1) * x + y, (trace - 2) * x + y
    relations = f"[a, b], t^-1*a*t = a^{trace - 1}*b^{trace - 2}, t^-1*b*t = a*b"
    return f"{group('abt', relations)}\nt^-{power}*a*t^{power} = a^{x}*b^{y + (not holds)}"


def commutator(letters: str) -> str:
    """The left-normed one."""
    return reduce(lambda inner, letter: f"[{inner}, {letter}]", letters)


def free_nilpotent(letters: str, nilpotency: int) -> str:
    starts = combinations(letters, 2)
    words = product(starts, product(letters, repeat=nilpotency - 1))
    return group(letters, ", ".join(commutator("".join(start + end)) for start, end in words))


def engel(relators: str) -> str:
    """Each relator is the letters of a left-normed commutator."""
    letters = "".join(sorted(set(relators) - {" "}))
    return group(letters, ", ".join(map(commutator, relators.split())))


def trivial(structure: str, letters: str) -> str:
    return f"{structure}\n{commutator(letters)} = 1"


EQUALITIES = {
    "UT(3), 10, yes": unitriangular(3, 1, True),
    "UT(3), 10^30, no": unitriangular(3, 30, False),
    "UT(4), 10^3, no": unitriangular(4, 3, False),
    "UT(4), 10^30, yes": unitriangular(4, 30, True),
    "UT(5), 10^6, yes": unitriangular(5, 6, True),
    "UT(5), 10^30, no": unitriangular(5, 30, False),
    "UT(6), 10^2, no": unitriangular(6, 2, False),
    "UT(6), 10^12, yes": unitriangular(6, 12, True),
    "UT(6), 10^30, yes": unitriangular(6, 30, True),
    "Sol, trace 3, t^20, yes": sol(3, 20, True),
    "Sol, trace 4, t^100, no": sol(4, 100, False),
    "Sol, trace 5, t^150, yes": sol(5, 150, True),
}

SURVIVORS = {
    "Free, rank 2, class 6": trivial(free_nilpotent("ab", 6), "baabab"),
    "Free, rank 3, class 4": trivial(free_nilpotent("abc", 4), "bacb"),
    "Engel 3, 3": trivial(engel("baaa abbb"), "babab"),
    "Engel 3, 3, deeper": trivial(engel("baaa abbb"), "bababababa"),
    "Engel 2, 5": trivial(engel("baa abbbbb"), "babbabababa"),
    "Engel 4, 4": trivial(engel("baaaa abbbb"), "babababa"),
    "Engel triangle": trivial(engel("baa abb caa acc cbb bcc"), "bacabca"),
    "Engel path of 4": trivial(engel("baa abb cbb bcc dcc cdd ca da db"), "bacdbacd"),
    "(4,4,4)": trivial(two("a^4, b^4, (a*b)^4"), "babababa"),
    "(3,3,9)": trivial(two("a^3, b^3, (a*b)^9"), "babababab"),
}

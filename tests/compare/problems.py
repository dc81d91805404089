"""Well-known presentations on which the programs are compared."""

from itertools import combinations
from string import ascii_lowercase

from words import Problem, read


def group(generators: str, relations: str) -> str:
    return f"group <{', '.join(generators)} | {relations}>"


def coxeter(diagram: str) -> str:
    """Each edge is two letters and a label; other pairs commute."""
    labels = {edge[:2]: edge[2:] for edge in diagram.split()}
    letters = "".join(sorted(set("".join(labels))))
    pairs = [f"({x}*{y})^{labels.get(x + y, 2)}" for x, y in combinations(letters, 2)]
    return group(letters, ", ".join([f"{x}^2" for x in letters] + pairs))


def fibonacci(n: int) -> str:
    x = ascii_lowercase[:n]
    return group(x, ", ".join(f"{x[i]}*{x[(i + 1) % n]} = {x[(i + 2) % n]}" for i in range(n)))


def braid(strands: int) -> str:
    x = ascii_lowercase[: strands - 1]
    relations = (
        f"{a}*{b}*{a} = {b}*{a}*{b}" if a + b in x else f"{a}*{b} = {b}*{a}"
        for a, b in combinations(x, 2)
    )
    return group(x, ", ".join(relations))


def two(relations: str) -> str:
    return group("ab", relations)


def manifold(*relators: str) -> str:
    """Asks for the order. A capital is an inverse, as in SnapPy."""
    words = ("*".join(x.lower() + "^-1" * x.isupper() for x in relator) for relator in relators)
    return two(", ".join(words)) + "\norder"


FINITE = {
    "F(2,7)": fibonacci(7),
    "H4": coxeter("ab5 bc3 cd3"),
    "E6": coxeter("ab3 bc3 cd3 de3 cf3"),
    "E7": coxeter("ab3 bc3 cd3 de3 ef3 cg3"),
    "E8": coxeter("ab3 bc3 cd3 de3 ef3 fg3 ch3"),
    "B7": coxeter("ab4 bc3 cd3 de3 ef3 fg3"),
    "S9": coxeter("ab3 bc3 cd3 de3 ef3 fg3 gh3"),
    "(2,3,7;8)": two("a^2, b^3, (a*b)^7, [a, b]^8"),
    "(8,7;2,3)": two("a^8, b^7, (a*b)^2, (a^-1*b)^3"),
    "B(2,4)": two(
        "a^4, b^4, (a*b)^4, (a*b^-1)^4, (a^2*b)^4, (a*b^2)^4, (a^2*b^2)^4, [a, b]^4, (a^-1*b*a*b)^4"
    ),
    "M11": two("a^2, b^4, (a*b)^11, (a*b^2)^6, (a*b^-1)^2*(a*b)^2*a*b^-1*a*b*a*b^2*a*b^-1*a*b"),
    "M12": group("abc", "a^11, b^2, c^2, (a*b)^3, (a*c)^3, (b*c)^10, (c*b)^2*a*(b*c)^2 = a^5"),
    "J1": two(
        "a^2, b^3, (a*b)^7, (a*b*(a*b*a*b^-1)^3)^5, (a*b*(a*b*a*b^-1)^6*(a*b)^2*(a*b^-1)^2)^2"
    ),
    "2^17": group("abc", "a*b^-1*c^-1*b*a*c, b*a^-1*c^-1*b*a^2*c*a^-1, a*c^2*a^-2*b^-1*a*b"),
    "B5/cubes": braid(5).replace("| ", "| a^3, "),
    "Higman 3": group("abc", "a^-1*b*a = b^2, b^-1*c*b = c^2, c^-1*a*c = a^2"),
}

# The sporadic groups are on the standard generators of the ATLAS of Finite Group Representations.
LARGE = {
    "S20": two(
        "a^2, b^20, (a*b)^19, [a, b]^3, " + ", ".join(f"[a, b^{n}]^2" for n in range(2, 11))
    ),
    "J2": two(
        "a^2, b^3, (a*b)^7, [a, b]^12, (a*b*(a*b*a*b^-1)^2*a*b^-1*(a*b)^2*(a*b^-1)^2*a*b*a*b^-1)^3"
    ),
    "M23": two(
        "a^2, b^4, (a*b)^23, (a*b^2)^6, [a, b]^6, (a*b*a*b^-1*a*b^2)^4, "
        "(a*b)^3*a*b^-1*a*b^2*(a*b*a*b^-1)^2*(a*b)^3*(a*b^-1)^3, (a*b*a*b^2*a*b^2)^6, "
        "(a*b*a*b^2)^3*(a*b^2*a*b^-1)^2*a*b*a*b^2*a*b*a*b^-1*a*b^2"
    ),
    "J3": two(
        "a^2, b^3, [a, b]^9, (a*b)^19, ((a*b)^6*(a*b^-1)^5)^2, "
        "((a*b*a*b*a*b^-1)^2*a*b*a*b^-1*a*b^-1*a*b*a*b^-1)^2, "
        "a*b*a*b*(a*b*a*b^-1)^3*a*b*a*b*(a*b*a*b^-1)^4*a*b^-1*(a*b*a*b^-1)^3, "
        "((a*b)^3*(a*b*a*b^-1)^2)^4"
    ),
}

# Manifolds of SnapPy's closed census whose covers with positive Betti number are slow to find.
COVERS = {
    "v2802(1,3)": manifold("aaBaabbAbbAbbaaBaab", "aabbAbbabbAbbaaBBAAbAABB"),
    "v2750(2,3)": manifold("aaabbaBabbaBabbaaabbabb", "abbaaabbababbaaabbaBAABabbaaabbaBAAB"),
    "v3168(3,2)": manifold(
        "abABaaaBAbaBAbbbbAB", "abABabABaaBAbaBAbabABabABaaBaaBAbaBAbabABabABaaBAbaBAb"
    ),
    "v3301(-3,2)": manifold(
        "aabbbbbaabbaabbbbbaabbaabbbbbaabbaabbaaabbaabb",
        "aabbaabbaabbbAbbbaabbaabbaabbbaabbaabbaabbbAbbb",
    ),
    "v3408(-6,1)": manifold("aabAbaBAABaBAABabAbaabAbaabaabAb", "aababaabAbaabABBBBBBAbaabAb"),
}

OTHERS = {
    "(2,3,7) order": two("a^2, b^3, (a*b)^7") + "\norder",
    "F(2,6) order": fibonacci(6) + "\norder",
    "F(2,7) power": fibonacci(7) + "\na^29 = 1",
    "E8 Coxeter number": FINITE["E8"] + "\n(a*b*c*d*e*f*g*h)^30 = 1",
    "M12 subgroup": FINITE["M12"] + "\nc in <a, b>",
    "braid centre": braid(6) + "\n[(a*b*c*d*e)^6, b*d^-1] = 1",
    "pure braids": braid(4) + "\n[a^2, b^2] = 1",
    "Heisenberg": group("abc", "[a, b] = c, [a, c], [b, c]") + "\n[a^12, b^12] = c^144",
    "surface": group("abcd", "[a, b]*[c, d]") + "\n[[a, b], [a, c]] = 1",
    "BS(2,3)": two("a*b^2*a^-1 = b^3") + "\n[a*b*a^-1, b] = 1",
    "BS(1,2)": two("a*b*a^-1 = b^2") + "\n[a^7*b*a^-7, b] = 1",
    "bicyclic": "monoid <a, b | a*b = 1>\nb*a = 1",
}

INDICES = {
    "A5": two("a^2, b^3, (a*b)^5") + "\nindex <a*b>",
    "E7 in E8": FINITE["E8"] + "\nindex <a, b, c, d, e, f, h>",
    "A7 in E8": FINITE["E8"] + "\nindex <a, b, c, d, e, f, g>",
    "M12": FINITE["M12"] + "\nindex <a, b>",
    "J1": FINITE["J1"] + "\nindex <a*b>",
    "(8,7;2,3)": FINITE["(8,7;2,3)"] + "\nindex <a^2, a^-1*b>",
    "F(2,7)": FINITE["F(2,7)"] + "\nindex <a>",
    "B(2,4)": FINITE["B(2,4)"] + "\nindex <a>",
}


def orders() -> list[Problem]:
    return [read(name, text + "\norder") for name, text in FINITE.items()]


def everything() -> list[Problem]:
    return orders() + [read(name, text) for name, text in OTHERS.items()]

"""Well-known presentations of finite monoids. A relation is a string of letters on each side."""

from itertools import combinations, pairwise
from string import ascii_lowercase


def monoid(relations: list[str]) -> str:
    letters = sorted(set("".join(relations)) - {"="})
    sides = (["*".join(side) or "1" for side in relation.split("=")] for relation in relations)
    return f"monoid <{', '.join(letters)} | {', '.join(map(' = '.join, sides))}>\norder"


def distant(x: str) -> list[str]:
    """Letters that are not neighbours commute."""
    return [f"{a}{b}={b}{a}" for a, b in combinations(x, 2) if a + b not in x]


def braids(x: str) -> list[str]:
    return [f"{a}{b}{a}={b}{a}{b}" for a, b in pairwise(x)] + distant(x)


def idempotent(x: str) -> list[str]:
    return [f"{a}{a}={a}" for a in x]


def symmetric(n: int) -> list[str]:
    """The letters a, b, ... are the transpositions (1 2), (2 3), ..."""
    x = ascii_lowercase[: n - 1]
    return [f"{a}{a}=" for a in x] + braids(x)


def transformations(n: int) -> list[str]:
    """The letter t takes 2 to 1."""
    fixed = [f"t{a}={a}t" for a in ascii_lowercase[2 : n - 1]]
    merging = ["at=t", "tabataba=t", "btbt=tbt", "tbtb=tbt", "tbacbtbacb=bacbtbacbt"]
    return symmetric(n) + fixed + merging


def symmetric_inverse(n: int) -> list[str]:
    """The letter t is undefined at 1."""
    fixed = [f"t{a}={a}t" for a in ascii_lowercase[1 : n - 1]]
    return [*symmetric(n), *fixed, "tt=t", "tata=tat", "atat=tat"]


def hooks(x: str) -> list[str]:
    neighbours = [f"{a}{b}{a}={a}" for a, b in [*pairwise(x), *pairwise(x[::-1])]]
    return idempotent(x) + neighbours + distant(x)


def temperley_lieb(n: int) -> list[str]:
    return hooks(ascii_lowercase[: n - 1])


def brauer(n: int) -> list[str]:
    s, e = ascii_lowercase[: n - 1], ascii_lowercase[n - 1 : 2 * n - 2]
    relations = symmetric(n) + hooks(e)
    for i in range(n - 1):
        relations += [f"{s[i]}{e[i]}={e[i]}", f"{e[i]}{s[i]}={e[i]}"]
        for j in range(n - 1):
            if abs(i - j) == 1:
                relations.append(f"{s[i]}{e[j]}{e[i]}={s[j]}{e[i]}")
                relations.append(f"{e[i]}{e[j]}{s[i]}={e[i]}{s[j]}")
            elif i != j:
                relations.append(f"{s[i]}{e[j]}={e[j]}{s[i]}")
    return relations


def stylic(n: int) -> list[str]:
    """Knuth's relations on idempotent letters."""
    x = ascii_lowercase[:n]
    relations = idempotent(x)
    for a, b in combinations(x, 2):
        relations += [f"{b}{a}{a}={a}{b}{a}", f"{b}{b}{a}={b}{a}{b}"]
    for a, b, c in combinations(x, 3):
        relations += [f"{a}{c}{b}={c}{a}{b}", f"{b}{a}{c}={b}{c}{a}"]
    return relations


def zero_hecke(n: int) -> list[str]:
    x = ascii_lowercase[: n - 1]
    return idempotent(x) + braids(x)


def cubes(n: int) -> list[str]:
    x = ascii_lowercase[:n]
    neighbours = [f"{(a + b) * 3}={a}{a}" for a, b in pairwise(x)]
    return [f"{a * 3}={a}" for a in x] + neighbours + distant(x)


SIZES = {
    "Transformations of 6": monoid(transformations(6)),
    "Symmetric inverse, 7": monoid(symmetric_inverse(7)),
    "Brauer, 7": monoid(brauer(7)),
    "Temperley-Lieb, 12": monoid(temperley_lieb(12)),
    "Stylic, 8": monoid(stylic(8)),
    "Stylic, 9": monoid(stylic(9)),
    "0-Hecke, 9": monoid(zero_hecke(9)),
    "Walker 3": monoid(["a" * 16 + "=a", "b" * 16 + "=b", "abb=baa"]),
    "Walker 6": monoid(["aaa=a", "b" * 9 + "=b", ("aba" + "b" * 7) * 2 + "abba" + "b" * 8 + "=bb"]),
    "Walker 7": monoid(cubes(5)),
}

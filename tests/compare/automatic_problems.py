"""Infinite groups that are shortlex automatic, of the kinds that KBMAG is used for.

There is no braid group: autgroup takes no time on three strands, and gives up on four.
"""

from math import gcd
from string import ascii_lowercase

from problems import coxeter, fibonacci, group, two


def surface(genus: int) -> str:
    x = ascii_lowercase[: 2 * genus]
    return group(x, "*".join(f"[{a}, {b}]" for a, b in zip(x[::2], x[1::2], strict=True)))


def two_bridge(p: int, q: int) -> str:
    """Schubert's presentation, on two meridians, of the knot or link p/q. The q is odd."""
    assert q % 2 == 1 and gcd(p, q) == 1
    w = "*".join("ab"[i % 2] + "^-1" * (i * q // p % 2) for i in range(1, p))
    return two(f"a*{w} = {w}*{'ab'[p % 2]}")


def tetrahedral(*orders: int) -> str:
    """The rotations of a tetrahedron with the angles pi/n, for these six n."""
    words = ["a", "b", "c", "(a*b^-1)", "(b*c^-1)", "(c*a^-1)"]
    return group("abc", ", ".join(f"{w}^{n}" for w, n in zip(words, orders, strict=True)))


def lmnp(*orders: int) -> str:
    """Coxeter's group (l,m,n;p)."""
    return two("a^{}, b^{}, (a*b)^{}, [a, b]^{}".format(*orders))


GROUPS = {
    "F(2,6)": fibonacci(6),
    "F(2,8)": fibonacci(8),
    "F(2,10)": fibonacci(10),
    "F(2,12)": fibonacci(12),
    "[4,3,5]": coxeter("ab4 bc3 cd5"),
    "[3,5,3]": coxeter("ab3 bc5 cd3"),
    "[5,3,5]": coxeter("ab5 bc3 cd5"),
    "[5,3,3,3]": coxeter("ab5 bc3 cd3 de3"),
    "[5,3,3,5]": coxeter("ab5 bc3 cd3 de5"),
    "[(3,3,3,5)]": coxeter("ab3 bc3 cd3 ad5"),
    "Triangle (9,10,11)": two("a^9, b^10, (a*b)^11"),
    "[5,3,5]+": tetrahedral(5, 2, 2, 3, 5, 2),
    "[(3,4,3,5)]+": tetrahedral(3, 2, 5, 4, 3, 2),
    "Picard": group("abcd", "b^2, d^2, [a, c], (a*b)^3, (a*d)^2, (b*d)^2, (c*d)^2, (c*b*d)^3"),
    "Figure eight": two_bridge(5, 3),
    "Knot 5_2": two_bridge(7, 3),
    "Whitehead link": two_bridge(8, 3),
    "Weeks": two("a^2*b^2*a^2*b^-1*a*b^-1, b^2*a^2*b^2*a^-1*b*a^-1"),
    "Genus 4": surface(4),
    "Genus 6": surface(6),
    "Artin (3,4,5)": group("abc", "a*b*a = b*a*b, (b*c)^2 = (c*b)^2, (a*c)^2*a = (c*a)^2*c"),
    "(2,3,13;8)": lmnp(2, 3, 13, 8),
    "(4,5,6;3)": lmnp(4, 5, 6, 3),
    "(3,4,7;4)": lmnp(3, 4, 7, 4),
    "One relator, a cube": two("(a^2*b*a^-1*b^2)^3"),
    "One relator, three letters": group("abc", "a^2*b^-1*c*a*b^2*c^-1*a^-1*b*c^2"),
}

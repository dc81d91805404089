from pathlib import Path

import dehn

ROOT = Path(__file__).resolve().parents[3]

A5 = "<a, b | a^2, b^3, (a*b)^5>"
S5 = "<a, b | a^2, b^5, (a*b)^4, [a, b]^3, [a, b^2]^2>"
BS12 = "<a, b | a*b*a^-1 = b^2>"
# Its order is 2^20 * 3^4 * 5^2 * 13^2, which nothing here finds in minutes.
HARD = "<a, b | a^2, b^3, (a*b)^13, [a, b]^4>"


def question(reply):
    return reply.statement.splitlines()[-1]


def assert_certified(reply):
    (theorem,) = dehn.check(reply.certificate)
    assert (theorem.statement, theorem.answer) == (reply.statement, reply.answer)
    assert theorem.area == reply.area


def act(images, word, point):
    """Where a word sends a point, under a permutation for each generator's name."""
    for name, exponent in word.syllables:
        for _ in range(abs(exponent)):
            point = images[name][point] if exponent > 0 else images[name].index(point)
    return point

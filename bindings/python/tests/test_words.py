import math
import pickle
import random

import pytest
from sympy.combinatorics.free_groups import free_group

import dehn

F, a, b, c = dehn.free_group("a, b, c")


def test_arithmetic_agrees_with_sympy():
    rng = random.Random(1)
    _, *theirs = free_group("a, b, c")
    for _ in range(50):
        pool = list(zip([a, b, c], theirs, strict=True))
        for _ in range(8):
            (u, x), (v, y), n = rng.choice(pool), rng.choice(pool), rng.randint(-3, 3)
            results = [
                (u * v, x * y),
                (u / v, x * y**-1),
                (~u, x**-1),
                (u**n, x**n),
                (u**v, y**-1 * x * y),
                (u.commutator(v), x.commutator(y)),
            ]
            pool.append(rng.choice(results))
        for word, their in pool:
            assert word.syllables == tuple((str(s), n) for s, n in their.array_form)
            assert len(word) == len(their)
            assert word == F.word(their) == F.word(str(word))
            assert hash(word) == hash(F.word(their))


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("a^b", a**b),
        ("(a*b)^(b*c)", (a * b) ** (b * c)),
        ("(a^b)^2*c", (a**b) ** 2 * c),
        ("[a, b]^c*[a^2, b*c]^-2", a.commutator(b) ** c * (a**2).commutator(b * c) ** -2),
        ("(a^2)^3*1*b^0", a**6),
        ("aB²", a * b**-2),
        ("a^(b^2)", a ** (b**2)),
    ],
)
def test_a_text_gives_its_word_and_that_takes_powers(text, word):
    assert F.word(text) == word
    assert F.word(text) ** -2 * a == word**-2 * a


def test_a_huge_power_stays_short_and_is_answered():
    n = 10**5000
    G = dehn.Group("<a, b | (a*b)^3>")
    word = (a * b) ** n * ~(a * b)
    assert len(str(word)) < 5100
    assert G.equals(word)
    assert F.word(a**n).syllables == (("a", n),)
    assert (F / [a**n, b, c]).abelian_invariants() == [n]
    with pytest.raises(OverflowError, match="too long"):
        hash(word)


def test_the_words_of_a_monoid_have_no_inverses():
    x, y = dehn.Monoid("<a, b | a*b = 1>").generators
    with pytest.raises(TypeError, match="inverses"):
        _ = x * ~x
    with pytest.raises(ValueError, match="negative"):
        _ = y**-1
    with pytest.raises(TypeError, match="monoid"):
        _ = x * ~a
    with pytest.raises(TypeError, match="inverses"):
        _ = ~pickle.loads(pickle.dumps(x))


def test_a_word_of_another_group_is_refused_and_never_split_or_inverted():
    _, ab, A = dehn.free_group("ab, A")
    for word in [ab, A, a * A]:
        with pytest.raises(dehn.UnsuitableError, match="not one of the generators"):
            F.equals(word)


def test_an_assignment_substitutes_all_at_once():
    images = dehn.Assignment(a=a * b, b=~a)
    assert images(a**2 * b * c) == math.prod([a, b, a, b, ~a, c])

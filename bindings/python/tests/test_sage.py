"""These need Sage or passagemath, which CI does not install."""

import importlib

import pytest

import dehn

pytest.importorskip("sage")
try:
    sage = importlib.import_module("sage.all")
except ImportError:
    sage = importlib.import_module("sage.all__sagemath_groups")


def test_a_finitely_presented_group_and_its_elements():
    F = sage.FreeGroup("r, s")
    r, s = F.gens()
    theirs = F / [r**7, s**2, (r * s) ** 2]
    G = dehn.Group(theirs)
    assert G.order() == theirs.order() == 14
    x, y = theirs.gens()
    assert G.equals(y * x * y, ~x)
    assert G.element_order(x**3) == 7
    assert G.index([x]) == 2
    assert theirs([1, -2]) == x / y
    assert G.word([1, -2]) == G.word(x / y)
    assert dehn.Group(F, [r**7, s**2, (r * s) ** 2]) == G


def test_a_braid_group():
    B = sage.BraidGroup(4)
    G = dehn.Group(B)
    assert G.equals(B([1, 2, 1, 3]), B([2, 1, 2, 3]))
    assert not G.equals(B([1, 2]), B([2, 1]))
    assert G.order() == sage.Infinity


def test_sages_numbers_serve_as_exponents_and_options():
    G = dehn.Group("<a | a^6>", timeout=sage.Integer(9) / 2, threads=sage.Integer(1))
    (a,) = G.generators
    assert G.equals(a ** sage.Integer(12), sage.Integer(1))
    assert sage.Integer(G.order()) == 6
    assert G.order() == sage.Integer(6)
    assert sage.Integer(6) == G.order()
    unknown = dehn.Group("<a, b | a^2, b^3, (a*b)^5>").order(work=1)
    for compare in [lambda: unknown == sage.Infinity, lambda: sage.Integer(60) == unknown]:
        with pytest.raises(dehn.UnknownError):
            compare()


def test_a_permutation_group_has_no_presentation():
    with pytest.raises(TypeError, match="as_finitely_presented_group"):
        dehn.Group(sage.SymmetricGroup(3))

"""The objects of SnapPy, SymPy and libsemigroups themselves."""

import math
import pickle

import libsemigroups_pybind11 as libsemigroups
import pytest
import snappy
import sympy
from sympy.combinatorics.fp_groups import FpGroup
from sympy.combinatorics.free_groups import free_group

import dehn


def test_none_of_them_is_imported(python):
    script = """
        import sys, dehn
        dehn.Group("<a | a^2>").order()
        print({"sympy", "snappy", "sage", "libsemigroups_pybind11"} & set(sys.modules))
    """
    assert python(script) == "set()\n"


@pytest.mark.parametrize("kind", [snappy.Manifold, snappy.ManifoldHP, snappy.Triangulation])
def test_a_knot_group_and_its_peripheral_curves(kind):
    theirs = kind("m004").fundamental_group()
    G = dehn.Group(theirs)
    assert G.relators == tuple(map(G.word, theirs.relators()))
    meridian, longitude = map(G.word, theirs.peripheral_curves()[0])
    assert G.equals(meridian.commutator(longitude))
    assert (G / [meridian]).order() == 1
    assert G.word(theirs.meridian(as_int_list=True)) == meridian


def test_closed_manifolds_have_the_homology_that_snappy_gives():
    for M in snappy.OrientableClosedCensus[:20]:
        G = dehn.Group(M.fundamental_group())
        assert G.abelian_invariants() == M.homology().elementary_divisors()
    assert G.order() == math.inf


def test_spherical_fillings_are_finite():
    assert dehn.Group(snappy.Manifold("m004(1,0)").fundamental_group()).order() == 1
    orders = {
        str(dehn.Group(snappy.Triangulation(f"3_1({n},1)").fundamental_group()).order())
        for n in [1, -1]
    }
    assert orders == {"120", "infinite"}


def test_more_generators_than_letters():
    cover = snappy.Manifold("m004").covers(30, cover_type="cyclic")[0]
    theirs = cover.fundamental_group(simplify_presentation=False)
    G = dehn.Group(theirs)
    assert len(G.generators) > 26
    assert G.relators == tuple(map(G.word, theirs.relators()))
    assert G.abelian_invariants() == cover.homology().elementary_divisors()


def test_a_manifold_is_no_group():
    with pytest.raises(TypeError, match=r"try its fundamental_group\(\)"):
        dehn.Group(snappy.Manifold("m004"))


def test_a_group_of_sympy_and_its_elements():
    F, x, y = free_group("x, y")
    theirs = FpGroup(F, [x**2, y**3, (x * y) ** 4])
    G = dehn.Group(theirs)
    assert G.order() == theirs.order() == 24
    assert G.index([x * y]) == theirs.index([x * y]) == G.index(x * y)
    assert G.equals(y**2, y**-1)
    assert not G.equals(F.identity, x)
    assert dehn.Group(F, [x**2, y**3, (x * y) ** 4]) == G
    assert dehn.Group("<a, b | a^4, b^2, (a*b)^3>").is_isomorphic(theirs)
    with pytest.raises(dehn.UnsuitableError, match="'z'"):
        G.equals(free_group("z")[1])


def test_names_that_dehn_cannot_have_are_changed_and_their_elements_follow():
    F, *words = free_group([sympy.Symbol(name) for name in ["in", "x0", "a^2, b", "X0"]])
    with pytest.warns(dehn.ReadingWarning, match="'in' is x0_, 'a\\^2, b' is x2"):
        G = dehn.Group(F, [word**n for n, word in enumerate(words, 2)])
    G = pickle.loads(pickle.dumps(G))
    assert [G.element_order(word) for word in words] == [2, 3, 4, 5]


def presentation(alphabet, rules, has_identity):
    it = libsemigroups.Presentation(alphabet)
    it.contains_empty_word(has_identity)
    for left, right in rules:
        libsemigroups.presentation.add_rule(it, left, right)
    return it


@pytest.mark.parametrize(("kind", "has_identity"), [(dehn.Monoid, True), (dehn.Semigroup, False)])
@pytest.mark.parametrize("spell", [str, lambda word: ["aA".index(letter) for letter in word]])
def test_libsemigroups_counts_the_same(kind, has_identity, spell):
    rules = [("aaa", "a"), ("AAAA", "A"), ("aAaA", "aa")]
    theirs = presentation(spell("aA"), [(spell(u), spell(v)) for u, v in rules], has_identity)
    libsemigroups.ReportGuard(False)
    count = libsemigroups.ToddCoxeter(libsemigroups.congruence_kind.twosided, theirs)
    S = kind(theirs)
    assert S.order() == count.number_of_classes()
    assert S.equals(spell("aaaA"), spell("aA"))
    assert not S.equals(spell("a"), spell("A"))


def test_the_letter_1_of_libsemigroups_is_no_identity():
    with pytest.warns(dehn.ReadingWarning, match="'1' is x1"):
        M = dehn.Monoid(presentation("01", [("01", "")], True))
    assert M.equals("0011", "")
    assert not M.equals("1", "")
    assert str(M / ["1 = 0"]) == "monoid <x0, x1 | x0*x1 = 1, x1 = x0>"
    with pytest.raises(dehn.UnsuitableError, match="'2' is no letter"):
        M.equals(["0", "2"])


def test_a_presentation_of_another_kind_is_refused():
    semigroup = presentation("a", [("aa", "a")], False)
    for kind in [dehn.Monoid, dehn.Group]:
        with pytest.raises(dehn.UnsuitableError, match="use Semigroup"):
            kind(semigroup)
    with pytest.raises(dehn.UnsuitableError, match="inverse semigroup"):
        dehn.Semigroup(libsemigroups.InversePresentation(semigroup))

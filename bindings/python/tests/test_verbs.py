import math

import pytest

import dehn
from support import A5, BS12, HARD, act

F, a, b = dehn.free_group("a, b")


def test_describe_gives_values_and_the_map_to_the_standard_group():
    G = dehn.Group("<a, b | a^3 = b^3, b^3 = (a*b)^2>")
    found = G.describe()
    assert (found.name, found.order, found.abelian_invariants) == ("SL(2,3)", 24, (3,))
    assert found.is_abelian is False
    assert found.generator_orders == {"a": 6, "b": 6}
    standard, maps = found.standard
    assert all(standard.equals(maps.forth(r)) for r in G.relators)
    assert "name: SL(2,3)" in repr(found)
    assert dehn.check(found.certificate, against=G)
    assert dehn.Group(BS12).describe().order == math.inf
    assert "powers of a" in repr(dehn.Monoid("<a | a^5 = a^2>").describe())


def test_what_describe_left_unknown_raises():
    found = dehn.Group(HARD).describe(work=30_000_000)
    assert (found.name, found.abelian_invariants) == (None, ())
    with pytest.raises(dehn.UnknownError):
        _ = found.order


def test_simplify_gives_a_group_and_maps_both_ways():
    G = dehn.Group("<a, b, c | a*b = c, a^2, b^3, c^5>")
    found = G.simplify()
    assert len(found.group.generators) == 2
    assert found.group.order() == 60
    assert all(G.equals(found.maps.back(found.maps.forth(x)), x) for x in G.generators)


def test_subgroups_come_with_their_actions():
    G = dehn.Group(A5)
    found = G.subgroups(6)
    assert [(it.index, it.conjugates) for it in found] == [(1, 1), (5, 5), (6, 6)]
    for it in found:
        assert it.subgroup.index() == it.index
        assert all(act(it.action, word, 0) == 0 for word in it.subgroup.generators)
    assert [it.index for it in G.subgroups(12, exact=True)] == [12]


def test_a_list_that_is_cut_short_is_not_taken_for_whole():
    with pytest.raises(dehn.UnknownError):
        F.subgroups(30, work=5_000_000)
    assert F.subgroups(30, partial=True, work=5_000_000).whole_to < 30


def test_solutions_solve_the_equation():
    _, X = dehn.free_group("X")
    found = F.solutions((X * a * ~X, b * a * ~b), [X], limit=4)
    assert len(set(solution[X] for solution in found)) == 4
    assert not found.is_complete
    for value in [solution[X] for solution in found] + [found.families[0](i) for i in [-5, 7]]:
        assert value * a * ~value == b * a * ~b
    assert dehn.check(found[0].certificate)[0].answer == "yes"
    short = F.solutions("X*a = a*X", "X", max_length=2, limit=None)
    assert {solution["X"] for solution in short} == {a**n for n in range(-2, 3)}
    assert short.is_complete


def test_a_linear_equation_has_a_formula():
    formula = F.solutions("X*a*Y = b", "X, Y", limit=1).formula
    values = dehn.Assignment({name: a * b for name in formula.free})
    values.update({name: values(word) for name, word in formula.values.items()})
    assert values["X"] * a * values["Y"] == b


def test_a_list_of_solutions_is_empty_only_with_a_proof():
    found = F.solutions("X^2 = a", "X")
    assert found == []
    assert dehn.check(found.certificate)[0].answer == "no"
    with pytest.raises(dehn.UnknownError, match="length at most 1"):
        F.solutions("X = a*b", "X", max_length=1)
    with pytest.raises(dehn.UnsuitableError, match="is a generator"):
        F.solve("a = b", "a")


def test_an_endless_list_of_solutions_stops_within_its_memory():
    found = F.solutions("X*a*Y = b", "X, Y", limit=None, memory="4M")
    assert "memory" in found.reason
    assert not found.is_complete


def test_a_theory_is_completed_and_keeps_its_order():
    T = dehn.Theory("<e | (x*y)*z = x*(y*z), e*x = x, x^-1*x = e>")
    assert len(T.complete().rules) == 10
    assert T.normal_forms(["x*e", "(x^-1)^-1"]) == ["x", "x"]
    with pytest.raises(dehn.UnknownError, match="orient"):
        dehn.Theory("<x*y = y*x>").complete()

import copy
import pickle

import pytest

import dehn
from support import A5, ROOT, question


def test_every_way_to_give_a_group_gives_the_same():
    F, a, b = dehn.free_group(["a", "b"])
    ways = [
        dehn.Group("G = ⟨a, b ∣ a², ab = ba⟩"),  # noqa: RUF001
        dehn.Group("a b", ["a^2", "ab = ba"]),
        dehn.Group([a, b], [a**2, (a * b, b * a)]),
        dehn.Group(F, [a**2]) / [("a*b", b * a)],
        dehn.Group("<a, b | a^2>", "a*b = b*a"),
        dehn.Group("G<a, b> := Group<a, b | a^2, a*b = b*a>;"),
    ]
    assert {str(G) for G in ways} == {"group <a, b | a^2, a*b = b*a>"}
    assert len(set(ways)) == 1
    assert ways[0].relators == (a**2, a * b * ~a * ~b)
    assert eval(repr(ways[0]), vars(dehn)) == ways[0]


def test_a_bare_presentation_is_of_the_class_that_reads_it():
    text = "M = <a | a^3 = a>"
    orders = [kind(text).order().value for kind in [dehn.Group, dehn.Monoid, dehn.Semigroup]]
    assert orders == [2, 3, 2]
    assert dehn.Theory("<x*y = x>").equals("(x*y)*z", "x")


@pytest.mark.parametrize(
    ("kind", "text", "advice"),
    [
        (dehn.Group, "monoid <a | a^3 = a>", "use Monoid"),
        (dehn.Monoid, "group <a | a^3 = a>", "use Group"),
        (dehn.Monoid, "semigroup <a | a^3 = a>", "use Semigroup"),
        (dehn.Group, "theory <x*y = x>", "use Theory"),
        (dehn.Theory, "group <a | a^2>", "use Group"),
        (dehn.Group, dehn.Monoid("<a | a^3 = a>"), "use Monoid"),
        (dehn.Group, "<a | a^2>\nhomomorphism to <x | x^4>: a -> x^2", "two groups"),
    ],
)
def test_a_text_about_something_else_is_refused(kind, text, advice):
    with pytest.raises(dehn.UnsuitableError, match=advice):
        kind(text)


def test_a_syntax_error_shows_its_place_and_pickles():
    with pytest.raises(dehn.ParseError) as caught:
        dehn.Group("<a, b | a^2,\n  b^3, (a*c)^5>")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column, error.cause) == (2, 11, "`c` is not a generator")
    assert "b^3, (a*c)^5>\n  |           ^" in str(error)
    with pytest.raises(dehn.ParseError, match="question 2:1:3"):
        dehn.Group(A5).ask_all(["order", "a*c = 1"])


def test_a_second_reading_is_a_warning_at_the_callers_line():
    with pytest.warns(dehn.ReadingWarning, match="commutator") as caught:
        G = dehn.Group("<a, b | [a^2, b^3, (ab)^2]>")
    assert caught[0].filename == __file__
    with pytest.warns(dehn.ReadingWarning, match="identity"):
        G.ask("a = I")


@pytest.mark.parametrize(
    "text", ["a = b", "a\norder", "a> isomorphic <x | ", "a, b", "a in <b>", ""]
)
def test_a_string_for_a_word_cannot_change_the_question(text):
    G = dehn.Group(A5)
    for call in [G.equals, G.element_order, G.normal_form, lambda w: G.index([w])]:
        with pytest.raises(dehn.ParseError):
            call(text)


@pytest.mark.parametrize("name", ["in", "a b", "a|b", "1", "", "é", "a.", "_x"])
def test_a_name_that_dehn_cannot_have_is_refused(name):
    with pytest.raises(dehn.UnsuitableError, match="cannot be a name"):
        dehn.Group(["a", name], [])


@pytest.mark.parametrize("term", ["x> # ", "x # ", "x\ny", "x = y", "f(x", "exists y: y"])
def test_a_string_for_a_term_cannot_change_the_theory(term):
    with pytest.raises(dehn.UnsuitableError, match="no term"):
        dehn.Theory([], [("x*x", term), "x*y = y*x"])


def test_generators_named_like_parts_of_questions_are_generators():
    names = ["G", "H", "M", "of", "index", "abelian", "normal", "onto", "is", "e", "I", "id", "and"]
    names += ["isomorphic", "invariants", "to", "Size", "o", "ord", "a", "A", "aa", "x.1", "Γ"]
    G = dehn.Group(names, [f"{name}^2" for name in names], work=1)
    words = [*G.generators, G.generators[0] ** 2, (G.generators[3] * G.generators[0]) ** 2]
    for w in words:
        for v in [w, G.generators[0]]:
            assert question(G.equals(w, v)) == f"{w} = {v}"
            assert question(G.is_conjugate(w, v)) == f"{w} ~ {v}"
            assert question(G.subgroup([v]).contains(w)) == f"{w} in <{v}>"
        assert question(G.element_order(w)) == f"order {w}"
        assert question(G.index([w])) == f"index <{w}>"
        assert question(G.subgroup([w]).order()) == f"order <{w}>"


def test_what_is_no_word_is_a_type_error():
    G = dehn.Group(A5)
    a, b = G.generators
    with pytest.raises(TypeError, match="an equation is a pair"):
        G / [a * b == b * a]
    for word in [2, None, 1.0, [1, 2], b"ab"]:
        with pytest.raises(TypeError, match="a word is"):
            G.equals(word)


def test_a_file_is_read_in_any_language_with_its_own_questions():
    formats = ROOT / "examples/formats"
    assert dehn.read(formats / "quaternions.g").ask() == 8
    assert isinstance(dehn.read(ROOT / "examples/bicyclic.dehn"), dehn.Monoid)
    answers = [str(reply) for reply in dehn.read(ROOT / "examples/symmetric.dehn").ask_all()]
    assert answers == ["no", "yes", "yes"]
    with pytest.raises(dehn.UnsuitableError, match="no question"):
        dehn.Group(A5).ask()
    with pytest.raises(FileNotFoundError):
        dehn.read(formats / "missing")


def test_a_pickle_notices_that_an_included_file_has_changed(tmp_path):
    (tmp_path / "axioms.ax").write_text("cnf(c, axiom, f(X,Y) = f(Y,X)).")
    (tmp_path / "goal.p").write_text("include('axioms.ax').\nfof(g, conjecture, f(a,b) = f(b,a)).")
    pickled = pickle.dumps(dehn.read(tmp_path / "goal.p"))
    assert pickle.loads(pickled).ask()
    (tmp_path / "axioms.ax").write_text("cnf(c, axiom, f(X,Y) = X).")
    with pytest.raises(dehn.UnsuitableError, match="have changed"):
        pickle.loads(pickled)


def test_structures_and_results_pickle_and_copy():
    G = dehn.Group(A5, timeout=30, work=10**10)
    a, b = G.generators
    F = dehn.Group(["a", "b"])
    for it in [G, dehn.Monoid("<a | a^2 = a>"), dehn.Theory("<x*y = x>"), (a * b) ** 9, G.order()]:
        assert pickle.loads(pickle.dumps(it)) == it == copy.deepcopy(it)
    results = [G.complete(), G.normal_forms([a, b]), G.subgroups(5), G.simplify(), G.describe()]
    results += [F.solutions("X^2 = a^2", "X")[0], G.equals(a, b), G.subgroup([a]).presentation()]
    for it in results:
        assert pickle.loads(pickle.dumps(it)).certificate == it.certificate
        assert dehn.check(it.certificate)
    assert pickle.loads(pickle.dumps(G.subgroup([a]))).index() == 30
    assert pickle.loads(pickle.dumps(dehn.Group(A5, work=1))).order().cause == "work"


def test_symbolic_exponents_are_for_ask_alone():
    G = dehn.Group("<a, b | a^n = b>")
    assert [str(x) for x in G.generators] == ["a", "b"]
    reply = G.ask("a^(n+1) = b*a")
    assert reply
    assert reply.atoms
    whole = dehn.Group("<a | a^2>\na^(2*n) = 1")
    assert dehn.check(whole.ask().certificate, against=whole)[0].answer == "yes"
    for call in [G.complete, G.describe, G.simplify, lambda: G / ["a"], lambda: G.normal_form("a")]:
        with pytest.raises(dehn.UnsuitableError, match="symbolic"):
            call()
    with pytest.raises(dehn.UnsuitableError, match="symbolic"):
        dehn.Group(A5).is_isomorphic(G)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"timeuot": 1}, TypeError),
        ({"timeout": "1"}, TypeError),
        ({"timeout": -1}, ValueError),
        ({"timeout": float("nan")}, ValueError),
        ({"threads": 0}, ValueError),
        ({"memory": "lots"}, ValueError),
        ({"method": "guess"}, ValueError),
        ({"polish": "no"}, TypeError),
    ],
)
def test_a_bad_option_is_named(options, error):
    G = dehn.Group(A5)
    G.complete()
    G.order()
    for call in [lambda **it: dehn.Group(A5, **it), G.order, lambda **it: G.equals("a", **it)]:
        with pytest.raises(error, match=next(iter(options))):
            call(**options)


def test_extreme_options_are_taken():
    assert dehn.Group(A5).order(timeout=None, memory=10**30, threads=10**6, work=10**30) == 60
    assert dehn.Group(A5).order(memory="1.5 KiB").cause == "memory"

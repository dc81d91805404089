import base64
import math
import operator
import re

import pytest
import sympy

import dehn
from support import A5, BS12, HARD, act, assert_certified, question

G = dehn.Group(A5)
Z = dehn.Group(["a"])
a, b = G.generators


@pytest.mark.parametrize(
    ("ask", "text", "value"),
    [
        (lambda: G.order(), "order", 60),
        (lambda: G.order_at_least(61), "order >= 61", False),
        (lambda: G.element_order(a * b), "order a*b", 5),
        (lambda: G.equals(b**2, ~b), "b^2 = b^-1", True),
        (lambda: G.index(G.subgroup([b])), "index <b>", 20),
        (lambda: G.index([]), "index <>", 60),
        (lambda: G.subgroup([a, a**b]).order(), "order <a, b^-1*a*b>", 10),
        (lambda: G.subgroup(b).contains(a), "a in <b>", False),
        (lambda: G.abelian_invariants(), "abelian invariants", ()),
        (lambda: G.is_conjugate(a, b), "a ~ b", False),
        (lambda: G.is_isomorphic("<x | x^60>"), "isomorphic <x | x^60>", False),
        (lambda: Z.subgroup([a**2]).is_isomorphic("<x | >"), "<a^2> isomorphic <x | >", True),
        (lambda: dehn.Group(BS12).order(), "order", math.inf),
        (lambda: dehn.Group("<a | a^6>").abelian_invariants(), "abelian invariants", (6,)),
        (lambda: Z.solve("X^2 = a", "X"), "exists X: X^2 = a", False),
    ],
)
def test_a_typed_method_asks_its_question(ask, text, value):
    reply = ask()
    assert question(reply) == text
    assert reply.value == value
    assert type(reply.value) is type(value)
    assert_certified(reply)
    assert reply.statement.splitlines()[0].removeprefix("group ") in reply.explanation


def test_a_question_of_several_parts_has_one_reply():
    assert G.is_abelian().failed == "a*b = b*a"
    assert isinstance(G.is_abelian().witness, dehn.Action)
    assert not G.subgroup([b]).is_normal()
    assert G.is_epimorphism({a: a, b: ~b}).witness is None
    assert G.is_homomorphism([1, 1])
    assert not G.is_epimorphism([1, 1])
    assert not G.is_homomorphism([b, a])
    assert dehn.Group(BS12).is_epimorphism({"b": 1, "a": "x"}, to=dehn.Group("<x | x^7>"))
    for images in [[a], {a: a}, {a: a, a * b: b}]:
        with pytest.raises(dehn.UnsuitableError, match="one image for each"):
            G.is_homomorphism(images)


def test_ask_takes_one_question_and_ask_all_as_many_as_it_is_given():
    with pytest.raises(dehn.UnsuitableError, match="2 questions, and not 1"):
        G.ask("a = b = 1")
    with pytest.raises(dehn.UnsuitableError, match="3 questions, and not 2"):
        G.ask_all(["a = b = 1", "order"])
    assert G.ask_all("a^2 = b^3 = 1\norder") == [True, True, 60]
    assert G.ask_all([]) == []


def test_replies_that_share_a_certificate_keep_their_own_witness_and_proof():
    H = dehn.Group(BS12)
    bound, normal, member, equal = H.ask_all(
        ["order >= 1", "normal <a, b>", "a^2*b*a^-2 in <b>", "a*b^2*a^-1 = b^4"]
    )
    assert bound.certificate is member.certificate
    assert str(member.witness.word) == "h1^4"
    assert "b^4" in equal.explanation
    assert " in <" not in equal.explanation
    assert normal.explanation.count("in <a, b>") >= 2
    assert equal.diagram.lstrip().startswith(("<svg", "<?xml"))


def test_an_unknown_is_never_taken_for_a_value():
    reply = dehn.Group(HARD).order(work=20_000_000)
    assert (reply.answer, reply.cause, reply.is_known) == ("unknown", "work", False)
    assert (reply.certificate, reply.witness, reply.diagram) == (None, None, None)
    uses = [bool, int, float, operator.not_, operator.attrgetter("value"), lambda it: it.explain()]
    uses += [
        lambda it: it == 60,
        lambda it: it != math.inf,
        lambda it: it > 1,
        lambda it: operator.gt(1, it),
    ]
    uses += [lambda it: it == sympy.oo, lambda it: it == [], lambda it: G.order() == it]
    uses += [lambda it: it == False, lambda it: sympy.Integer(1) == it]  # noqa: E712
    uses += [lambda it: it % 2, lambda it: 2 * it, lambda it: f"{it:d}", lambda it: a**it]
    for use in uses:
        with pytest.raises(dehn.UnknownError) as caught:
            use(reply)
        assert caught.value.cause == "work"
    with pytest.raises(dehn.UnknownError):
        _ = "a" in dehn.Group(HARD, work=1).subgroup(["a*b"])


def test_a_limit_that_ends_the_reading_gives_an_unknown_too():
    replies = G.ask_all(["a*b*" * 10_000 + "a = 1", "order"], memory="20K")
    assert [(it.answer, it.cause, it.statement) for it in replies] == [
        ("unknown", "memory", "")
    ] * 2


def test_an_unknown_says_what_was_learnt_with_certificates():
    reply = dehn.Group("<a, b | a^64, b^2, (a*b)^2>").order(method="nilpotent")
    assert reply.learnt[1].question == "order >= 128"
    for fact in reply.learnt:
        (theorem,) = dehn.check(fact.certificate)
        assert (question(theorem), theorem.answer) == (fact.question, fact.answer)
        assert fact.text in reply.explanation
    assert reply.advice[0] == "use every method"
    assert "unknown" in reply._repr_html_()


def test_a_reply_stands_for_its_value():
    order, infinite = G.order(), dehn.Group(BS12).order()
    assert order == 60 == sympy.Integer(60) == order
    assert order == "60"
    assert order != 61
    assert 59 < order <= 60
    assert order < infinite
    assert (order // G.index([a]), order % 7, 120 / order, sum([order, order])) == (2, 4, 2, 120)
    assert G.equals((a * b) ** G.element_order(a * b))
    assert f"{order:>4} {order:03d} {infinite}" == "  60 060 infinite"
    assert infinite == sympy.oo
    assert len(range(order)) == int(order) == float(order) == 60
    assert dehn.Group(BS12).abelian_invariants() == [0]
    with pytest.raises(OverflowError, match="infinite"):
        int(infinite)
    with pytest.raises(TypeError, match="no order"):
        int(G.equals(a))


def test_an_action_satisfies_the_relations_and_separates():
    action = G.equals(a * b, b * a, method="quotients").witness
    points = range(action.points)
    assert all(act(action.images, r, p) == p for r in G.relators for p in points)
    assert any(act(action.images, a * b, p) != act(action.images, b * a, p) for p in points)
    action = dehn.Group(BS12).order(method="quotients").witness
    assert (action.modulus, action.of_infinite_order) == (0, a)


def test_matrices_satisfy_the_relations_and_separate():
    reply = dehn.Group("<a, b | a*b*a = b*a*b>").equals("[[a^2, b^2], a^2]", method="quotients")
    assert isinstance(reply.witness, dehn.Matrices)
    x, y = (sympy.Matrix(reply.witness.images[name]) for name in "ab")
    modulus = reply.witness.modulus

    def equal(m, n):
        return all((entry % modulus if modulus else entry) == 0 for entry in m - n)

    assert equal(x * y * x, y * x * y)
    z = x.adjugate() ** 2 * y.adjugate() ** 2 * x**2 * y**2
    assert not equal(z * x**2, x**2 * z)


def test_witnesses_that_are_words_show_what_they_should():
    word = G.subgroup([a * b, b]).contains(a).witness.word
    assert G.equals(dehn.Assignment(h1=a * b, h2=b)(word), a)
    u = a * b * a * b**2
    assert G.equals(u ** G.is_conjugate(u, ~u).witness, ~u)
    K = dehn.Group("<x, y | x^3, y^5, (x*y)^2>")
    maps = G.is_isomorphic(K).witness
    assert all(K.equals(maps.forth(r)) for r in G.relators)
    assert G.equals(maps.back(maps.forth(b)), b)
    embedding = G.subgroup([a * b]).is_isomorphic("<x | x^5>").witness
    assert G.element_order(embedding["x"]) == 5


def test_a_model_refutes_the_goal_of_a_theory():
    model = dehn.Theory("<(x*y)*z = x*(y*z)>").equals("x*y", "y*x", method="sat").witness
    table, elements = model.tables["*", 2], range(model.size)
    assert any(
        table[x * model.size + y] != table[y * model.size + x] for x in elements for y in elements
    )


def test_jupyter_shows_the_proof_and_the_diagram_as_text_and_image():
    reply = dehn.Group(BS12).equals(a**2 * b * a**-2, b**4)
    page = reply._repr_html_()
    assert "group &lt;a, b |" in page
    assert "<a," not in page
    assert base64.b64decode(re.search(r'base64,([^"]*)', page)[1]).decode() == reply.diagram
    assert "<img" not in G.order()._repr_html_()
    quoted = dehn.Theory("cnf(a, axiom, '<script>'(X) = X).").ask("x = x")._repr_html_()
    assert "&lt;script&gt;" in quoted
    assert "<script>" not in quoted


def test_a_certificate_is_saved_checked_and_rejected_when_changed(tmp_path):
    reply, path = G.order(), tmp_path / "proof.dcert"
    reply.save(path)
    assert dehn.check(path, against=G) == dehn.check(bytearray(reply.certificate))
    assert "60" in dehn.explain(str(path))
    with pytest.raises(dehn.RejectedError):
        dehn.check(reply.certificate[:-3])
    with pytest.raises(dehn.UnknownError, match="work"):
        dehn.check(reply.certificate, max_work=10)
    with pytest.raises(dehn.UnsuitableError, match="version"):
        dehn.check(b"DEHN\x09")
    path.write_text(A5)
    with pytest.raises(OSError, match="problem file"):
        reply.save(path)
    assert path.read_text() == A5
    with pytest.raises(OSError, match="missing"):
        reply.save(tmp_path / "missing" / "proof.dcert")

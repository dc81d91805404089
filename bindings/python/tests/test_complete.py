"""Questions to a structure whose system is complete."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

import dehn
from support import A5, S5, act, assert_certified

PERMUTATIONS = {"a": (1, 0, 2, 3, 4), "b": (1, 2, 3, 4, 0)}


def random_words(G, count):
    rng = random.Random(1)
    return [G.word("".join(rng.choices("abB", k=rng.randint(1, 20)))) for _ in range(count)]


def is_trivial(word):
    return all(act(PERMUTATIONS, word, point) == point for point in range(5))


def had_no_search(reply):
    return isinstance(reply._proof, dehn._native.Decision)


@pytest.mark.parametrize("complete", [dehn.Group.complete, lambda G: G.ask("convergent")])
def test_equalities_need_no_search_and_have_ordinary_certificates(complete):
    G = dehn.Group(S5)
    complete(G)
    answers = set()
    for word in random_words(G, 60):
        for other in [G.identity, G.normal_form(word)]:
            reply = G.equals(word, other)
            assert had_no_search(reply)
            assert bool(reply) == is_trivial(word / other)
            assert_certified(reply)
            answers.add(reply.answer)
    assert answers == {"yes", "no"}


def test_such_a_reply_has_all_that_another_has():
    G = dehn.Group(A5)
    G.complete()
    yes, no = G.ask("(b*a)^5 = 1"), G.ask("a*b = b*a")
    assert "<svg" in yes.diagram
    assert len(yes.explanation.splitlines()) < 40
    assert isinstance(no.witness, dehn.Rules)
    assert pickle.loads(pickle.dumps(yes)).certificate == yes.certificate


def test_other_questions_long_words_and_errors_go_to_the_solver():
    G = dehn.Group(A5)
    G.complete()
    a, b = G.generators
    assert G.element_order(a * b) == 5
    assert G.equals((a * b) ** 10**30)
    assert G.normal_form((a * b) ** (10**30 + 1)) == G.normal_form(a * b)
    assert G.equals(a, b, method="quotients").method == "quotients"
    with pytest.raises(dehn.ParseError, match="not a generator"):
        G.ask("a = c")
    with pytest.warns(dehn.ReadingWarning, match="identity"):
        assert G.ask("a^2 = I")


def test_normal_forms_follow_the_latest_completion_and_survive_a_pickle():
    M = dehn.Monoid("<a, b | a*b = b*a>")
    for precedence, form in [("a<b", "a*b^2"), ("b<a", "b^2*a")]:
        M.complete(precedence=precedence)
        copy = pickle.loads(pickle.dumps(M))
        assert {str(it) for it in [M.normal_form("bab"), *M.normal_forms(["bab"])]} == {form}
        assert str(copy.normal_form("bab")) == form
        assert had_no_search(copy.equals("bab", "abb"))


def test_a_pickled_system_is_checked_against_the_structure():
    G, other = dehn.Group("<a | a^3>"), dehn.Group("<a | a^6>")
    G.complete()
    vars(other).update(_system=G._system)
    assert not other.equals("a^3")


def test_a_group_without_a_convergent_system_raises():
    with pytest.raises(dehn.UnknownError):
        dehn.Group("<a, b | a*b*a = b*a*b>").complete(order="shortlex", work=5_000_000)


def test_threads_share_one_group():
    G = dehn.Group(S5)
    words = random_words(G, 40)

    def ask(word):
        if word is words[20]:
            G.complete()
        return bool(G.equals(word))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, words)) == list(map(is_trivial, words))


def test_an_answer_is_kept_and_an_unknown_is_not():
    G = dehn.Group(A5)
    assert not G.order(work=1).is_known
    assert G.order() == 60
    assert G.order(work=1) == 60

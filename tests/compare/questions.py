"""The duel with GAP on large orders, orders of elements, conjugacy, isomorphism and invariants."""

import argparse
from collections.abc import Iterator
from functools import partial

import programs
from duels import Case, duel, said
from problems import FINITE, LARGE, coxeter, fibonacci, two
from programs import Run, best, repeated
from words import inverse, read

S7 = coxeter("ab3 bc3 cd3 de3 ef3")
QUESTIONS = {
    "Order of S20": (LARGE["S20"], "order"),
    "Order of M23": (LARGE["M23"], "order"),
    "Order of J2": (LARGE["J2"], "order"),
    "An element of M12": (FINITE["M12"], "order a*b*c"),
    "An element of E7": (FINITE["E7"], "order a*b*c*d*e*f*g"),
    "An element of F(2,7)": (FINITE["F(2,7)"], "order a"),
    "Conjugacy in M11": (FINITE["M11"], "a*b ~ (a*b)^2"),
    "Conjugacy in H4": (FINITE["H4"], "a*b*c*d ~ d*b*a*c"),
    "Conjugacy in S7": (S7, "a*b*d ~ e*f*b"),
    "A5, two ways": (
        two("a^2, b^3, (a*b)^5"),
        "isomorphic " + two("a^5, b^5, (a*b)^2, (a^-1*b)^3"),
    ),
    "SL(2,5) and S5": (
        two("(a*b)^2 = a^3, a^3 = b^5"),
        "isomorphic " + coxeter("ab3 bc3 cd3"),
    ),
    "Invariants of F(2,25)": (fibonacci(25), "abelian invariants"),
    "Invariants of E8": (FINITE["E8"], "abelian invariants"),
}

# What GAP prints is what dehn would.
PRELUDE = """
Say := function(holds) if holds then return "yes"; else return "no"; fi; end;;
AsPermutations := G -> IsomorphismPermGroup(G);;
AreConjugate := {f, u, v} -> IsConjugate(Image(f), Image(f, u), Image(f, v));;
InvariantFactors := G -> JoinStringsWithSeparator(Filtered(ElementaryDivisorsMat(
    List(RelatorsOfFpGroup(G), r -> List(FreeGeneratorsOfFpGroup(G), x -> ExponentSumWord(r, x)))
), n -> n <> 1), "_");;
"""


def in_gap(name: str, structure: str) -> str:
    """Assigns the group to this name, and its generators to theirs."""
    problem = read(name, structure + "\norder")
    words = (u + inverse(v) for u, v in problem.relations)
    relators = ("*".join(f"F.{x // 2 + 1}{'^-1' * (x % 2)}" for x in word) for word in words)
    lines = [f"F := FreeGroup({len(problem.generators)})", f"{name} := F / [{', '.join(relators)}]"]
    lines += [f"{x} := {name}.{number}" for number, x in enumerate(problem.generators, 1)]
    return "".join(f"{line};;\n" for line in lines)


def ways(question: str) -> list[str]:
    """GAP is asked directly, and through a permutation group."""
    if question == "order":
        return ["Size(G)", "Size(Image(AsPermutations(G)))"]
    if question.startswith("order "):
        word = question.removeprefix("order ")
        return [f"Order({word})", f"Order(Image(AsPermutations(G), {word}))"]
    if question.startswith("isomorphic "):
        both = ["G, H", "Image(AsPermutations(G)), Image(AsPermutations(H))"]
        return [f"Say(IsomorphismGroups({groups}) <> fail)" for groups in both]
    if " ~ " in question:
        words = question.replace(" ~", ",")
        return [f"Say(IsConjugate(G, {words}))", f"Say(AreConjugate(AsPermutations(G), {words}))"]
    return ["InvariantFactors(G)"]


def gap(structure: str, question: str, way: str, limit: float) -> Run | None:
    other = question.removeprefix("isomorphic ")
    script = (
        PRELUDE
        + (in_gap("H", other) if other != question else "")
        + in_gap("G", structure)
        + "start := NanosecondsSinceEpoch();;\n"
        + f'Print({way}, " seconds ", Float((NanosecondsSinceEpoch() - start) / 10^9), "\\n");\n'
    )
    return programs.interpreted(["gap", "-q", "-A", "--quitonbreak"], limit, script)


def questions(options: argparse.Namespace) -> Iterator[str]:
    def case(name: str) -> Case:
        structure, question = QUESTIONS[name]
        peer = None
        for way in reversed(ways(question)):
            limit = peer.seconds if peer else options.long
            peer = best(peer, repeated(partial(gap, structure, question, way, limit)))
        text = f"{structure}\n{question.replace('isomorphic group', 'isomorphic')}"
        return Case(name, text, peer, [answer.replace("_", " ") for answer in said(peer)])

    return duel("GAP", map(case, QUESTIONS), options.long)

"""Reads the plain syntax that dehn-check prints, so that problems can be handed to the peers."""

import re
from dataclasses import dataclass, field

# 2g is generator g, and 2g + 1 its inverse.
Word = list[int]


def inverse(word: Word) -> Word:
    return [letter ^ 1 for letter in reversed(word)]


@dataclass
class Problem:
    name: str
    text: str
    group: bool = True
    generators: list[str] = field(default_factory=list)
    relations: list[tuple[Word, Word]] = field(default_factory=list)
    # With none of these, the question is the order.
    equality: tuple[Word, Word] | None = None
    membership: tuple[Word, list[Word]] | None = None
    index: list[Word] | None = None

    def letters(self) -> Word:
        return list(range(0, 2 * len(self.generators), 1 if self.group else 2))

    def monoid_relations(self) -> list[tuple[Word, Word]]:
        cancelling: list[tuple[Word, Word]] = [([x, x ^ 1], []) for x in self.letters()]
        return (cancelling if self.group else []) + self.relations


class Reader:
    def __init__(self, text: str) -> None:
        self.tokens: list[str] = re.findall(r"[^\W\d]\w*|-?\d+|\S", text)[::-1]
        self.generators: list[str] = []

    def eat(self, token: str) -> bool:
        return self.tokens[-1:] == [token] and bool(self.tokens.pop())

    def need(self, token: str) -> None:
        if not self.eat(token):
            raise ValueError(f"expected {token} before {self.tokens[-1:]}")

    def words(self, end: str) -> list[Word]:
        words = []
        while not self.eat(end):
            words.append(self.word())
            self.eat(",")
        return words

    def factor(self) -> Word:
        token = self.tokens.pop()
        if token == "(":
            [word] = self.words(")")
        elif token == "[":
            u, v = self.words("]")
            word = inverse(u) + inverse(v) + u + v
        else:
            word = [] if token == "1" else [2 * self.generators.index(token)]
        while self.eat("^"):
            exponent = int(self.tokens.pop())
            word = (word if exponent > 0 else inverse(word)) * abs(exponent)
        return word

    def word(self) -> Word:
        word = self.factor()
        while self.eat("*"):
            word = word + self.factor()
        return word


def read(name: str, text: str) -> Problem:
    reader = Reader(text)
    problem = Problem(name, text, reader.tokens.pop() == "group", reader.generators)
    reader.need("<")
    while not reader.eat("|"):
        reader.generators.append(reader.tokens.pop())
        reader.eat(",")
    while not reader.eat(">"):
        problem.relations.append((reader.word(), reader.word() if reader.eat("=") else []))
        reader.eat(",")
    if reader.eat("index"):
        reader.need("<")
        problem.index = reader.words(">")
    elif not reader.eat("order"):
        word = reader.word()
        if reader.eat("in"):
            reader.need("<")
            problem.membership = (word, reader.words(">"))
        else:
            reader.need("=")
            problem.equality = (word, reader.word())
    return problem

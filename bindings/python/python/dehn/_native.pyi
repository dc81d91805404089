from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, final

__all__ = [
    "VERSION",
    "Decider",
    "Decision",
    "Settings",
    "Structure",
    "ask",
    "check",
    "complete",
    "describe",
    "explain",
    "load",
    "reduce",
    "run_checker",
    "run_solver",
    "save",
    "simplify",
    "solutions",
    "subgroups",
    "witness",
]

# JSON, and certificates.
_Payload: TypeAlias = tuple[bytes, list[bytes]]
# Whether the words are equal, the statement, the area, the seconds and the warnings.
_Verdict: TypeAlias = tuple[bool, str, str | None, float, list[str]]

VERSION: str

@final
class Settings:
    def __new__(cls, wishes: Mapping[str, object]) -> Settings: ...

@final
class Structure:
    @staticmethod
    def read(
        contents: bytes, name: str, beside: str | None, presumed: str, settings: Settings
    ) -> tuple[Structure, _Payload]: ...
    def show(self, settings: Settings) -> _Payload: ...
    def word(self, text: str, is_written_out: bool, settings: Settings) -> _Payload: ...

@final
class Decision:
    def certificate(self, settings: Settings) -> _Payload: ...

@final
class Decider:
    @staticmethod
    def adopt(
        structure: Structure, certificate: bytes, settings: Settings
    ) -> tuple[Decider, _Payload]: ...
    def ask(self, question: str) -> tuple[_Verdict, Decision] | None: ...
    def reduce(self, word: str) -> str | None: ...

def ask(
    structure: Structure, questions: Sequence[str], count: int | None, settings: Settings
) -> _Payload: ...
def describe(structure: Structure, settings: Settings) -> _Payload: ...
def complete(structure: Structure, ordering: dict[str, Any], settings: Settings) -> _Payload: ...
def reduce(
    structure: Structure, words: Sequence[str], ordering: dict[str, Any], settings: Settings
) -> _Payload: ...
def simplify(structure: Structure, subgroup: str | None, settings: Settings) -> _Payload: ...
def subgroups(structure: Structure, index: int, is_exact: bool, settings: Settings) -> _Payload: ...
def solutions(
    structure: Structure, question: str, bound: int | None, limit: int | None, settings: Settings
) -> _Payload: ...
def check(certificate: bytes, against: Structure | None, settings: Settings) -> _Payload: ...
def explain(
    certificate: bytes, format: str, questions: Sequence[int | None], settings: Settings
) -> _Payload: ...
def witness(certificate: bytes, place: int, settings: Settings) -> _Payload: ...
def load(path: str, settings: Settings) -> _Payload: ...
def save(certificate: bytes, path: str, settings: Settings) -> None: ...
def run_solver(arguments: Sequence[str]) -> int: ...
def run_checker(arguments: Sequence[str]) -> int: ...

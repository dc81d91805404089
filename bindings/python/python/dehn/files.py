"""Problem files."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import UnsuitableError
from .group import Group
from .monoid import Monoid, Semigroup
from .options import Options
from .structure import Source, Structure
from .theory import Theory

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The reader takes no more, and a device or a pipe may never end.
_MAX_BYTES = 64 << 20
_CLASSES: dict[str, type[Structure]] = {c._KIND: c for c in [Group, Monoid, Semigroup, Theory]}


def read(path: str | os.PathLike[str], **options: Unpack[Options]) -> Any:
    """The `Group`, `Monoid`, `Semigroup` or `Theory` of a file in any of dehn's languages.

    Its `ask_all()` answers the file's own questions.
    """
    with open(path, "rb") as file:
        contents = file.read(_MAX_BYTES + 1)
    name = os.fsencode(path).decode(errors="replace")
    if len(contents) > _MAX_BYTES:
        raise UnsuitableError(f"{name} is longer than {_MAX_BYTES:,} bytes")
    source = Source(contents, name, str(Path(path).absolute()))
    native, outline = source.read("group")
    structure = object.__new__(_CLASSES[outline["kind"]])
    structure._adopt(source, native, outline, options)
    return structure

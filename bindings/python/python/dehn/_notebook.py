"""How a reply shows itself in Jupyter."""

from __future__ import annotations

import base64
from html import escape
from typing import TYPE_CHECKING

from .errors import Error
from .options import Options

if TYPE_CHECKING:
    from .reply import Reply

# Showing a value must not hold up the notebook, or fill it.
_BRIEFLY: Options = {"timeout": 3}
_MAX_CHARACTERS = 20_000
_MAX_PICTURE = 2_000_000


def reply(reply: Reply[object]) -> str:
    parts = [_block(reply.statement), f"<p><strong>{escape(_clip(reply.answer))}</strong></p>"]
    if not reply.is_known:
        return f"<div>{''.join(parts)}{_block(reply.explanation)}</div>"
    try:
        proof = _block(reply.explain(**_BRIEFLY))
        parts.append(f"<details open><summary>Proof</summary>{proof}</details>")
        diagram = reply._diagram(_BRIEFLY)
    except Error as error:
        parts.append(f"<p>The rest is not shown: {escape(str(error.args[0]))}</p>")
        diagram = None
    if diagram and len(diagram) <= _MAX_PICTURE:
        # As an image, its styles and names cannot meet those of another diagram.
        source = f"data:image/svg+xml;base64,{base64.b64encode(diagram.encode()).decode()}"
        style = "max-width: 100%; max-height: 32em"
        parts.append(f'<img alt="A van Kampen diagram" style="{style}" src="{source}">')
    return f"<div>{''.join(parts)}</div>"


def _block(text: str) -> str:
    return f'<pre style="white-space: pre-wrap">{escape(_clip(text))}</pre>'


def _clip(text: str) -> str:
    more = len(text) - _MAX_CHARACTERS
    return f"{text[:_MAX_CHARACTERS]}… ({more:,} more characters)" if more > 0 else text

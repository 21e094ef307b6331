"""The card on which a check's verdict or a piece of advice is shown. It takes the colours of the notebook's theme."""

import html
import re


def card(body: str, colour: str) -> str:
    """The body beside a bar of this colour."""
    # The classes keep MathJax away from a dollar sign in the student's own code or values.
    style = f"border-left:4px solid {colour};padding:0.4em 0.8em;line-height:1.6"
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


def prose(text: str) -> str:
    """Plain text as HTML, with what stands `between backticks` set as code."""
    return re.sub("`([^`]+)`", r"<code>\1</code>", html.escape(text))


def code(text: str) -> str:
    """Code or printed text as HTML. Several lines make a block of their own."""
    block = "display:block;max-height:30em;overflow:auto;line-height:1.3;" if "\n" in text else ""
    return f'<code style="{block}white-space:pre-wrap">{html.escape(text)}</code>'

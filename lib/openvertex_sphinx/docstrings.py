"""Let docstrings write |x| and ξ_± as a physicist does, though reStructuredText reserves them."""

import re

from sphinx.application import Sphinx

MARKUP = re.compile(r"(?P<code>`[^`]*`)|\||_(?!\w)")


def escape(
    app: Sphinx, kind: str, name: str, value: object, options: object, lines: list[str]
) -> None:
    """Escape bars and trailing underscores, except in code, examples and literal blocks."""
    literal, before = False, ""
    for place, line in enumerate(lines):
        if not line.strip():
            literal = before.endswith("::")
        literal = literal or line.lstrip().startswith(">>>")
        if not literal:
            lines[place] = MARKUP.sub(lambda found: found["code"] or "\\" + found[0], line)
        before = line


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", escape, priority=400)  # before napoleon

"""Captioned figures, sliders and tables."""

import base64
import io
import numbers
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from openvertex.algebra.arguments import integer
from openvertex.algebra.functions import is_sympy
from openvertex.book.records import publish
from openvertex.book.style import PAPER
from openvertex.book.typeset import latex

Value = TypeVar("Value")
NUMBER = re.compile(r"\d+(?:\.[a-z]{1,2})?")  # the paper's 5, or our own 3.a
_ON_INPUT = (
    "this.closest('.slider').querySelectorAll('.frame')"
    ".forEach((frame, i) => frame.style.display = i == this.value ? '' : 'none')"
)


def figure(fig: Figure, caption: str, *, number: str) -> None:
    """Show a figure as a vector graphic, above its caption.

    Args:
        fig: A figure from `drawings`.
        caption: Markdown.
        number: The paper's, as "5", or one of ours, as "3.a".

    >>> book.figure(book.drawings.lattice(), "The lattice.", number="1")
    [Figure 1]
    **Figure 1.** The lattice.
    """
    legend = _legend("Figure", number, caption)
    record = {"type": "figure", "number": str(number), "legend": legend}
    publish(f"[Figure {number}]", record, {"image/svg+xml": _svgs([fig])[0]})
    publish(legend, {"type": "caption"})


def slider(
    draw: Callable[[Value], Figure],
    values: Iterable[Value],
    caption: str,
    *,
    number: str,
    label: str = "",
    start: int = 0,
) -> None:
    """Show a figure that a slider moves. The frames are drawn now, so it needs no kernel.

    Args:
        draw: Makes the figure for one value, with axes that do not depend on it.
        values: Numbers, SymPy expressions or words, one for each frame.
        caption, number: As for `figure`.
        label: The name of the quantity, as "λ".
        start: The index of the frame that is shown first, and that is printed in the PDF.

    >>> book.slider(book.drawings.lattice, [4, 6], "The lattice.", number="1", label="N")
    [Figure 1, at N = 4]
    **Figure 1.** The lattice.
    """
    legend, values = _legend("Figure", number, caption), list(values)
    if not 0 <= integer(start, "start", 0) < len(values):
        raise ValueError(f"start must be the index of one of the {len(values)} values, not {start}")
    names = [f"{label} = {_cell(x, 4)}" if label else _cell(x, 4) for x in values]
    frames = _svgs([draw(value) for value in values])
    record = {"type": "slider", "number": str(number), "legend": legend, "start": int(start)}
    record |= {"names": names, "frames": frames}
    html = slider_html([data_address(svg) for svg in frames], names, start)
    publish(f"[Figure {number}, at {names[start]}]", record, {"text/html": html})
    publish(legend, {"type": "caption"})


def slider_html(addresses: Sequence[str], names: Sequence[str], start: int) -> str:
    """Pictures of which a range input shows one at a time, with its name beneath."""
    frames = "".join(
        f'<div class="frame" style="display: {"block" if i == start else "none"}">'
        f'<img src="{address}" alt="Frame {i + 1} of the figure"><div>{name}</div></div>'
        for i, (address, name) in enumerate(zip(addresses, names, strict=True))
    )
    return (
        f'<div class="slider" style="text-align: center">{frames}<input type="range" min="0" '
        f'max="{len(names) - 1}" value="{start}" autocomplete="off" aria-label="Move the figure" '
        f'oninput="{_ON_INPUT}"></div>'
    )


def data_address(svg: str) -> str:
    """An address that holds the picture itself."""
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def _svgs(figures: list[Figure]) -> list[str]:
    """The figures as SVG, all cropped to the one box that holds each of them."""
    for fig in figures:
        fig.draw_without_rendering()
        fig.set_layout_engine(None)  # or saving would lay it out again
    box = Bbox.union([fig.get_tightbbox() for fig in figures]).padded(0.06)
    files = [io.StringIO() for _ in figures]
    for fig, file in zip(figures, files, strict=True):
        fig.savefig(file, format="svg", bbox_inches=box, facecolor=PAPER, metadata={"Date": None})
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(fig)  # or the notebook would show it a second time
    return [file.getvalue() for file in files]


def _legend(kind: str, number: str, caption: str) -> str:
    if not NUMBER.fullmatch(str(number)):
        raise ValueError(f"number must look like '5' (the paper's) or '3.a' (ours), not {number!r}")
    return " ".join([f"**{kind} {number}.**", *caption.split()])


def table(
    header: Sequence[object],
    rows: Iterable[Iterable[object]],
    caption: str | None = None,
    *,
    number: str | None = None,
) -> None:
    """Show a table beneath its caption.

    Args:
        header, rows: Cells of Markdown, SymPy expressions, or numbers, which get six digits.
        caption, number: As for `figure`.

    >>> book.table(["width", "energy"], [(4, -1.6160254)], "Free ends.", number="3.a")
    **Table 3.a.** Free ends.
    <BLANKLINE>
    | width | energy |
    |---|---|
    | 4 | −1.61603 |
    """
    legend, body = " ".join((caption or "").split()), markdown_table(header, rows)
    legend = _legend("Table", number, legend) if number else legend
    record = {"type": "table", "number": number, "legend": legend, "body": body}
    publish(f"{legend}\n\n{body}".lstrip(), record)


def markdown_table(header: Sequence[object], rows: Iterable[Iterable[object]]) -> str:
    """The Markdown source of a table."""
    lines = [[_cell(value) for value in row] for row in (header, *rows)]
    if any(len(line) != len(header) for line in lines):
        raise ValueError(f"rows must each have {len(header)} cells, as the header has")
    first, *rest = (f"| {' | '.join(line)} |" for line in lines)
    return "\n".join([first, "|---" * len(header) + "|", *rest])


def _cell(value: object, digits: int = 6) -> str:
    if is_sympy(value):
        text = f"${latex(value)}$"
    elif isinstance(value, numbers.Complex) and not isinstance(value, numbers.Rational):
        text = _digits(complex(value), digits)
    else:
        text = "" if value is None else str(value)
    # A bar would end the cell, in mathematics as well as in text.
    text = re.sub(r"\$.+?\$", lambda maths: _without_bars(maths[0]), re.sub(r"\s*\n\s*", " ", text))
    return re.sub(r"(?<!\\)\|", r"\\|", text)


def _without_bars(maths: str) -> str:
    return maths.replace(r"\|", r"\Vert{}").replace("|", r"\vert{}")


def _digits(value: complex, digits: int) -> str:
    text = f"{value.real:.{digits}g}"
    if value.imag:
        text += f" {'+' if value.imag > 0 else '-'} {abs(value.imag):.{digits}g}i"
    return re.sub(r"(?<!e)-", "−", text)

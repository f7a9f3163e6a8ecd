"""Gates on a window of adjacent sites, applied to a vector of a sector without an index table.

Cut a state into prefix, window and suffix. In kron order the entries that share prefix and window
form one contiguous run, whose length depends only on the charge left for the suffix. Runs with the
same charges therefore stack into a dense tile, with one row for each state of the window. A tile
is copied out, worked on while it stays in cache, and copied back. No two tiles overlap.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from openvertex.engine.basis import Basis, Charge, charge_classes, minus
from openvertex.engine.kernels import Kernel
from openvertex.engine.threads import share

_TILE = 2**18  # entries; with smaller tiles the threads spend their time waiting for Python's lock
# NumPy copies packed runs faster than rows, but lets other threads run only if there are this many.
_MANY = 500


class Stack(NamedTuple):
    """Runs whose prefixes have one charge, and whose windows have another."""

    charge: Charge  # of the window
    starts: np.ndarray  # of each prefix, in the vector
    offsets: np.ndarray  # of each window state, from the start of its prefix
    run: int

    def positions(self) -> np.ndarray:
        """Where the entries of this tile are in the vector, with one row for each window state."""
        return np.add.outer(self.offsets, np.add.outer(self.starts, range(self.run)).ravel())


def layout(basis: Basis, spans: set[range]) -> dict[range, list[Stack]]:
    """The tiles of one vector for each window in `spans`; large ones first, to balance threads."""
    stacks = {}
    last = max(span.start for span in spans)
    for site, prefixes in enumerate(itertools.islice(basis.prefixes(), last + 1)):
        for span in spans:
            if span.start == site:
                tiles = _tiles(_stacks(basis, span, prefixes), columns=1)
                stacks[span] = sorted(tiles, key=lambda t: -len(t.starts) * len(t.offsets) * t.run)
    return stacks


def _stacks(basis: Basis, span: range, prefixes: dict[Charge, np.ndarray]) -> Iterator[Stack]:
    classes = charge_classes(basis.edge_charges, len(span))
    lengths = np.empty(len(basis.charges) ** len(span), dtype=np.intp)
    for rest, starts in prefixes.items():
        runs = {q: basis.counts[span.stop].get(minus(rest, q), 0) for q in classes}
        for charge, indices in classes.items():
            lengths[indices] = runs[charge]
        offsets = np.cumsum(lengths) - lengths
        for charge, indices in classes.items():
            if runs[charge]:
                yield Stack(charge, starts, offsets[indices], runs[charge])


def sweep(
    kernels: dict[Charge, Kernel],
    stacks: list[Stack],
    source: np.ndarray,
    target: np.ndarray,
    add: bool = False,
) -> None:
    """Apply a window's kernels to `source`, and write or add the result to `target`.

    Both are C-contiguous arrays (dimension × columns) of one type, and may be the same array.
    """
    columns = source.shape[1]
    tiles = stacks if columns == 1 else list(_tiles(stacks, columns))
    share(lambda tile: _apply(kernels[tile.charge], tile, source, target, add), tiles)


def _tiles(stacks: Iterable[Stack], columns: int) -> Iterator[Stack]:
    """Cut stacks, of vectors with so many columns, into pieces that fit in cache."""
    for stack in stacks:
        length, offsets = stack.run * columns, stack.offsets * columns
        room = max(8, _TILE // len(offsets) // 8 * 8)
        step = max(1, room // length)
        for first in range(0, len(stack.starts), step):
            starts = stack.starts[first : first + step] * columns
            for shift in range(0, length, room):
                yield Stack(stack.charge, starts + shift, offsets, min(room, length - shift))


def _apply(kernel: Kernel, tile: Stack, source: np.ndarray, target: np.ndarray, add: bool) -> None:
    rows = len(tile.offsets)
    if tile.run == 1 and tile.offsets[-1] == rows - 1:
        # Nothing follows the window, so its states are adjacent, and are copied together.
        where, run = tile.starts, rows
        block = (kernel @ _read(source, where, run).T.copy()).T
    else:
        where, run = np.add.outer(tile.offsets, tile.starts).ravel(), tile.run
        block = (kernel @ _read(source, where, run).reshape(rows, -1)).reshape(-1, run)
    if add:
        block += _read(target, where, run)
    _write(target, where, block)


def _read(vectors: np.ndarray, where: np.ndarray, run: int) -> np.ndarray:
    """A copy of the runs that begin at `where`, one in each row."""
    runs = _runs(vectors, run, packed=len(where) > _MANY)
    return runs[where].view(vectors.dtype).reshape(-1, run)


def _write(vectors: np.ndarray, where: np.ndarray, block: np.ndarray) -> None:
    packed = len(where) > _MANY and block.flags.c_contiguous
    runs = _runs(vectors, block.shape[1], packed)
    runs[where] = block.view(runs.dtype)[:, 0] if packed else block


def _runs(vectors: np.ndarray, run: int, packed: bool) -> np.ndarray:
    """A view whose item i is the `run` entries from i on: a row, or one opaque item if packed."""
    count, size = vectors.size - run + 1, vectors.itemsize
    if packed:
        return np.ndarray(count, f"V{run * size}", vectors, 0, (size,))
    return np.ndarray((count, run), vectors.dtype, vectors, 0, (size, size))

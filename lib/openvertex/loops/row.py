"""The action of one double row of loop vertices on a vector of link states."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

import numpy as np
from scipy import sparse

from openvertex.engine.operator import Action
from openvertex.engine.threads import cores, share, slices
from openvertex.loops.link_states import EMPTY, LINE, LinkStates, exchange, join, rejoin
from openvertex.loops.weights import LoopWeights

Move = Callable[[np.ndarray, int, int], None]
_PIECE = 2**17  # states; the work on so many stays in cache


@dataclass(frozen=True)
class _Moves:
    """What a bulk vertex on two adjacent sites can do to some of the states, as index tables.

    The moves of a vertex are cut into pieces that write to different states, so threads share them.
    """

    tie: sparse.csr_array  # ties two strands together; rows are positions in `arc` and `bare`
    arc: np.ndarray  # the two sites are the ends of one arc
    bare: np.ndarray  # the same states, in the same order, without that arc
    left: np.ndarray  # only the left site is occupied
    right: np.ndarray  # the same states with the strand moved to the right site
    pair: np.ndarray  # with crossings: the sites hold two different strands
    crossed: np.ndarray  # the same states with those strands exchanged


def _all_moves(basis: LinkStates, partners: np.ndarray, width: int) -> Iterator[list[_Moves]]:
    """Look up the moves of each bulk vertex in turn, among the states `partners` of the basis."""
    keys = basis.keys(partners)
    index = np.int32 if len(keys) < 2**31 else np.int64
    ones, none = np.ones(len(keys)), np.empty(0, index)  # the entries of every `tie`, stored once

    def where(mask: np.ndarray) -> np.ndarray:
        return np.flatnonzero(mask).astype(index)

    def after(move: Move, i: int, states: np.ndarray, among: np.ndarray = keys) -> np.ndarray:
        """Where each of the states is found once the move has been made on sites i and i + 1."""
        moved = partners.take(states, axis=1)
        move(moved, i, i + 1)
        return np.searchsorted(among, basis.keys(moved)).astype(index)

    for i, (first, second) in enumerate(pairwise(partners[:width])):
        two = (first != EMPTY) & (second != EMPTY) & (first != i + 1)
        arc, left = where(first == i + 1), where((first != EMPTY) & (second == EMPTY))
        pair = where(two) if basis.crossings else none
        # Tying two through-lines would leave this basis for one with fewer: that term is dropped.
        tied = where(two & ((first != LINE) | (second != LINE)))
        bare = none if basis.dense else after(join, i, arc)
        tables = arc, bare, left, after(exchange, i, left), pair, after(exchange, i, pair)
        entries = ones[: len(tied)], (after(rejoin, i, tied, keys[arc]), tied)
        tie, count = sparse.csr_array(entries, shape=(len(arc), len(keys))), len(keys) // _PIECE + 1
        pieces = []
        for k in range(count):
            cuts = [slice(len(t) * k // count, len(t) * (k + 1) // count) for t in tables]
            rows = tie[cuts[0]]
            rows.data = ones[: rows.nnz]
            pieces.append(_Moves(rows, *(t[cut] for t, cut in zip(tables, cuts, strict=True))))
        yield pieces


@dataclass(frozen=True)
class DoubleRow(Action):
    """t_D on the first `width` sites of a basis of link states, applied one vertex at a time.

    Its tables are built on first use, and take about five bytes for each site and state.
    """

    weights: LoopWeights
    basis: LinkStates
    width: int

    @cached_property
    def dimension(self) -> int:
        if self.basis.width > 126:  # site numbers are stored in one byte
            raise ValueError(
                f"width {self.width} is far beyond what link states can hold in memory; take a "
                "smaller width, or use leading_state, which needs no states"
            )
        return self.basis.dimension

    @cached_property
    def dtype(self) -> np.dtype:
        return np.array([*self.weights.rho, self.weights.n]).dtype

    @property
    def workspace(self) -> int:
        per_site = 16 if self.basis.crossings else 8  # bytes, while the tables are being built
        return 6 + per_site * self.basis.width // self.dtype.itemsize

    def __reduce__(self) -> tuple[type, tuple[LoopWeights, LinkStates, int]]:
        return DoubleRow, (self.weights, self.basis, self.width)

    @cached_property
    def _tables(self) -> tuple[list[list[_Moves]], np.ndarray]:
        partners, rho = self.basis.partners(), np.array(self.weights.rho)
        left, right = partners[[0, self.width - 1]] != EMPTY
        walls = np.where(left, rho[10], rho[11]) * np.where(right, rho[12], rho[13])
        return list(_all_moves(self.basis, partners, self.width)), walls

    def apply(self, vectors: np.ndarray, transpose: bool = False) -> np.ndarray:
        """Apply t_D = E·O, or its transpose, to each column."""
        moves, walls = self._tables
        first, second = (moves[1::2], moves[0::2]) if transpose else (moves[0::2], moves[1::2])
        x = vectors[:, 0] if vectors.shape[1] == 1 else vectors  # flat is faster
        with cores(len(x)):  # only the states are cut into pieces, not the columns
            for vertex in first:
                x = self._vertex(vertex, x, transpose)
            x = (x.T * walls).T  # they share no site with the rest of their layer, so they fit here
            for vertex in second:
                x = self._vertex(vertex, x, transpose)
        return x.reshape(vectors.shape)

    def _vertex(self, pieces: list[_Moves], x: np.ndarray, transpose: bool) -> np.ndarray:
        """A new array: x with one more bulk vertex on top of its link states, or the transpose."""
        y, rho = np.empty_like(x), self.weights.rho
        share(lambda s: np.multiply(x[s], rho[8], out=y[s]), slices(len(x), _PIECE))
        share(partial(_correct, x, y, self.weights, transpose), pieces)
        if self.basis.crossings:
            share(partial(_cross, x, y, rho[0]), pieces)
        return y


def _correct(x: np.ndarray, y: np.ndarray, w: LoopWeights, transpose: bool, moves: _Moves) -> None:
    """Correct y = ρ₈x on the states that a vertex without a crossing can change."""
    # The tables are stored in 32 bits, but NumPy indexes much faster with its own type.
    tables = moves.arc, moves.bare, moves.left, moves.right
    arcs, bares, lefts, rights = (table.astype(np.intp) for table in tables)
    rho, arc, bare = w.rho, x.take(arcs, axis=0), x.take(bares, axis=0)  # dense loops: none bare
    if transpose:
        tied = rho[9] * arc if w.is_dense else rho[9] * arc + rho[4] * bare
        y[arcs] = (rho[8] + rho[0]) * arc + w.n * tied
        y[moves.tie.indices] += tied.repeat(np.diff(moves.tie.indptr), axis=0)  # none comes twice
    else:
        tied = moves.tie @ x + w.n * arc
        arc = (rho[8] + rho[0]) * arc + rho[9] * tied
        y[arcs] = arc if w.is_dense else arc + rho[5] * bare
    if not w.is_dense:
        y[bares] = rho[1] * bare + (rho[5] * arc if transpose else rho[4] * tied)
        rising, falling = (rho[7], rho[6]) if transpose else (rho[6], rho[7])
        left, right = x.take(lefts, axis=0), x.take(rights, axis=0)
        y[lefts] = rho[2] * left + falling * right
        y[rights] = rising * left + rho[3] * right


def _cross(x: np.ndarray, y: np.ndarray, weight: complex, moves: _Moves) -> None:
    y[moves.crossed] += weight * x.take(moves.pair, axis=0)

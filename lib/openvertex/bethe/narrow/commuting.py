"""The eigenvectors that every t(u, ω) of a sector shares, and Λ(u) on each, in high precision.

Here t is a product of one tensor for each site, joined along the two auxiliary lines of
Figure 6. That form takes FLINT numbers, and shares no code with the strips.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from flint import acb, ctx

from openvertex.algebra.precise import lift, times
from openvertex.bethe.narrow.digits import (
    BASE,
    DIGIT_BITS,
    HALF,
    carry,
    from_digits,
    product,
    rounded,
    to_digits,
)
from openvertex.bethe.narrow.eigenvectors import Clusters
from openvertex.models.bethe_model import Chain


@dataclass(frozen=True)
class Batch:
    """Some eigenvectors: their numbers, their entries as doubles, and Λ at the points, by rows."""

    numbers: np.ndarray
    vectors: np.ndarray
    values: np.ndarray


@dataclass(frozen=True)
class Half:
    """The sites from one wall to the middle: entry (r, c) of t has `block[rows[r], columns[c]]`."""

    block: np.ndarray
    rows: np.ndarray
    columns: np.ndarray


class Piece(NamedTuple):
    """The digits of a matrix, which takes each column of `sources` to that of `targets`."""

    block: np.ndarray
    sources: np.ndarray
    targets: np.ndarray


def _site(chain: Chain, u: acb, omega: acb) -> np.ndarray:
    """R(u + ω) above R(u − ω), with indices (row, column, left bond, right bond)."""
    n = chain.model.states
    out, back = (chain.model.R(x).reshape(n, n, n, n) for x in (u + omega, u - omega))
    tensor = np.tensordot(out, back, axes=(3, 0))  # (a, row, a′, b′, column, b)
    return tensor.transpose(1, 4, 0, 5, 2, 3).reshape(n, n, n * n, n * n)


def _half(
    edge: np.ndarray, sites: Sequence[np.ndarray], rows: np.ndarray, columns: np.ndarray
) -> Half:
    """Contract from one edge inwards, once for each distinct pair of partial states."""
    block = edge.reshape(1, 1, -1)
    r, c = np.zeros(len(rows), dtype=int), np.zeros(len(columns), dtype=int)
    for k, site in enumerate(sites):
        height, width = site.shape[:2]
        kept_r, r = np.unique(r * height + rows[:, k], return_inverse=True)
        kept_c, c = np.unique(c * width + columns[:, k], return_inverse=True)
        grown = times(block.reshape(-1, block.shape[2]), np.hstack([*np.concatenate(site)]))
        grown = grown.reshape(*block.shape[:2], height, width, -1).swapaxes(1, 2)
        block = grown.reshape(len(block) * height, -1, grown.shape[-1])[np.ix_(kept_r, kept_c)]
    return Half(block, r, c)


def _halves(
    chain: Chain, u: acb, states: np.ndarray, bra: np.ndarray | None = None
) -> tuple[Half, Half]:
    """The two halves of t(u), or of the single row ⟨bra| t(u) for a product state `bra`."""
    omega = list(lift(chain.sites))
    firsts = [omega.index(w) for w in omega]
    tensors = {first: _site(chain, u, omega[first]) for first in set(firsts)}
    sites, rows = [tensors[first] for first in firsts], states
    if bra is not None:
        sites = [np.tensordot(b, site, 1)[None] for b, site in zip(bra, sites, strict=True)]
        rows = 0 * rows[:1]
    middle = len(sites) // 2
    mirrored = [site.swapaxes(2, 3) for site in sites[middle:][::-1]]
    return (
        _half(chain.left.K_plus(u).T, sites[:middle], rows, states),
        _half(chain.right.K_minus(u), mirrored, rows[:, ::-1], states[:, ::-1]),
    )


def _largest(values: np.ndarray, axis: int) -> np.ndarray:
    """The largest moduli along an axis of an array of FLINT numbers."""
    return np.frompyfunc(lambda x: abs(x).mid(), 1, 1)(values).max(axis=axis)


class LongMatrix:
    """t(u) to `count` digits, scaled so that its eigenvalues are below HALF.

    It is applied one half at a time. The states whose left halves have one charge form a rectangle
    of left and right halves, on which each half of t is one small dense matrix.
    """

    def __init__(self, chain: Chain, u: acb, states: np.ndarray, count: int) -> None:
        left, right = _halves(chain, u, states)
        # The norm of t is at most Σ ‖left‖ ‖right‖, over the states of the bonds in the middle.
        first, second = (_largest(abs(half.block).sum(axis=1), 0) for half in (left, right))
        used = [bond for bond, size in enumerate(first * second) if not size.is_zero()]
        self.left = to_digits(
            left.block[..., used] * (HALF * second[used] / (first @ second)), count
        )
        self.right = to_digits(right.block[..., used] * (HALF / second[used]), count)
        self.prefixes, self.suffixes = left.rows, right.rows
        self.stages = self._stages()

    def _stages(self) -> tuple[list[Piece], list[Piece]]:
        """Between the stages, an entry has a new left half, a bond, and the old right half."""
        runs = [np.flatnonzero(self.prefixes == prefix) for prefix in np.unique(self.prefixes)]
        firsts = self.suffixes[[run[0] for run in runs]]
        rectangles = [np.array([runs[i] for i in np.flatnonzero(firsts == s)]) for s in set(firsts)]
        slots = np.full((len(runs), self.left.shape[3], self.right.shape[1]), -1)
        first, second = [], []
        for places in rectangles:
            block = self.left[:, :, self.prefixes[places[:, 0]]].swapaxes(2, 3)
            prefix, bond = np.nonzero(block.any(axis=(0, 3)))
            new = slots.max() + 1 + np.arange(len(prefix) * places.shape[1])
            new = new.reshape(-1, places.shape[1])
            slots[prefix[:, None], bond[:, None], self.suffixes[places[0]]] = new
            first.append(Piece(block[:, prefix, bond], places, new))
        for places in rectangles:
            found = slots[self.prefixes[places[:, 0]]]
            bond, suffix = np.nonzero((found >= 0).any(axis=0))
            block = self.right[:, self.suffixes[places[0]]][:, :, suffix, bond]
            second.append(Piece(block, found[:, bond, suffix].T, places.T))
        return first, second

    def rounded(self) -> np.ndarray:
        """The whole matrix, in double precision."""
        halves = zip(rounded(self.left).T, rounded(self.right).T, strict=True)
        left, right = np.ix_(self.prefixes, self.prefixes), np.ix_(self.suffixes, self.suffixes)
        return np.transpose(sum(a[left] * b[right] for a, b in halves)) / BASE

    def apply(self, vectors: np.ndarray, count: int) -> np.ndarray:
        """So many digits of t V / BASE, from the digits of V."""
        for stage in self.stages:
            size = sum(piece.targets.size for piece in stage)
            result = np.zeros((count, size + 1, vectors.shape[2]), dtype=complex)  # slot −1 is zero
            for block, sources, targets in stage:
                columns = vectors.take(sources, axis=1).reshape(len(vectors), len(sources), -1)
                image = carry(product(block, columns, count))
                result[:, targets] = image.reshape(count, *targets.shape, vectors.shape[2])
            vectors = result
        return vectors[:, :-1]


def _rows(chain: Chain, points: Sequence[acb], states: np.ndarray) -> np.ndarray:
    """A generic product state ⟨w|, and below it the row ⟨w| t(u) at each of the points."""
    width = states.shape[1]
    bra = lift(np.exp(2j * np.pi * np.random.default_rng(0).random((width, chain.model.states))))
    rows = [bra[np.arange(width), states].prod(axis=1)]
    for u in points:
        left, right = _halves(chain, u, states, bra)
        rows.append((left.block[0, left.columns] * right.block[0, right.columns]).sum(axis=1))
    return lift(rows)


class CommutingFamily:
    """The family t(u, ω) on the basis `states`, which has one row of edge states for each."""

    def __init__(self, states: np.ndarray) -> None:
        self.states = states.astype(int)
        self.clusters: Clusters | None = None

    def eigenvectors(
        self, chain: Chain, probe: acb, points: Sequence[acb], count: int, wanted: list[int]
    ) -> Iterator[Batch]:
        """The `wanted` eigenvectors of t(probe) to `count` digits, and those of their clusters.

        Λ(u) = ⟨w|t(u)|ψ⟩/⟨w|ψ⟩ for any ⟨w|, so one row of t at each point serves every ψ. The rows
        keep the working precision, since the expansion of Λ is read from their last digits.
        """
        matrix, rows = (
            LongMatrix(chain, probe, self.states, count),
            _rows(chain, points, self.states),
        )
        scales = _largest(rows, 1)[:, None] / HALF
        rows = to_digits(rows / scales, ctx.prec // DIGIT_BITS)
        self.clusters = self.clusters or Clusters(matrix.rounded())
        for columns, basis, mixing in self.clusters.refined(matrix.apply, count, wanted):
            overlaps = times(from_digits(product(rows, basis, len(rows))) * scales, mixing)
            vectors = rounded(basis) @ mixing.astype(complex)
            values = lift(overlaps[1:] / overlaps[0])
            yield Batch(columns, (vectors / np.linalg.norm(vectors, axis=0)).T, values.T)

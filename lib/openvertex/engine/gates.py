"""Products, sums and auxiliary traces of gates: matrices on one site or two adjacent ones."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
from scipy import sparse

from openvertex.engine.action import Action, single_precision
from openvertex.engine.basis import Basis, Charge, plus
from openvertex.engine.kernels import Gate, Kernel, groups, product_kernels, sum_kernels
from openvertex.engine.threads import cores
from openvertex.engine.windows import Stack, layout, sweep

_ROUNDING = 16 * np.finfo(float).eps
_LARGEST_WINDOW = 3500  # states of one charge; a tile must keep room for a few dozen columns
_LONG = 2**18  # entries; a shorter vector does not repay a prepared start, or single precision

# Gates are listed only on first use, so that an operator of any width is made at once.
Recipe = Callable[[], Iterable[Gate]]
Window = tuple[dict[Charge, Kernel], list[Stack]]


@dataclass(frozen=True)
class _Circuit(Action):
    basis: Basis
    recipe: Recipe

    @property
    def dimension(self) -> int:
        return self.basis.dimension

    @property
    def workspace(self) -> int:
        # In a small sector of a wide strip, most windows have as many prefixes as there are states.
        spare_sites = self.basis.width - math.log(self.dimension, max(2, len(self.basis.charges)))
        return 2 + max(0, int(spare_sites)) // 6

    def __reduce__(self) -> tuple[type, tuple[Basis, Recipe]]:
        return type(self), (self.basis, self.recipe)  # without the cached tables


class _Swept(_Circuit):
    """Gates applied in a few sweeps through the vector, one for each window of sites."""

    _kernels: Callable[..., Iterator[Kernel]]

    @cached_property
    def _gates(self) -> list[Gate]:
        return list(self.recipe())

    @cached_property
    def dtype(self) -> np.dtype:
        return np.result_type(float, *{gate.matrix.dtype for gate in self._gates})

    @cached_property
    def _forward(self) -> list[Window]:
        return list(self._windows(self._gates))

    @cached_property
    def _backward(self) -> list[Window]:
        return list(self._windows([Gate(g.matrix.T, g.sites) for g in reversed(self._gates)]))

    def _windows(self, gates: list[Gate]) -> Iterator[Window]:
        charges = self.basis.edge_charges
        windows = groups(gates, charges, _LARGEST_WINDOW)
        stacks = layout(self.basis, {window.sites for window in windows})
        for window in windows:
            totals = list({stack.charge for stack in stacks[window.sites]})
            kernels = self._kernels(window, charges, totals)
            yield dict(zip(totals, kernels, strict=True)), stacks[window.sites]


class Product(_Swept):
    """The product of gates, of which the first acts first."""

    _kernels = staticmethod(product_kernels)

    @cached_property
    def _gates(self) -> list[Gate]:
        """The gates, made real if they are real but for phases that cancel."""
        gates = list(self.recipe())
        phases = [np.sign(g.matrix.flat[np.abs(g.matrix).argmax()]) or 1 for g in gates]
        turned = [g.matrix / phase for g, phase in zip(gates, phases, strict=True)]
        phase = np.prod(phases)
        if abs(phase.imag) > _ROUNDING * len(gates) or any(
            (np.abs(m.imag) > _ROUNDING * np.abs(m)).any() for m in turned
        ):
            return gates
        turned[0] = turned[0] * np.sign(phase.real)
        return [Gate(m.real.copy(), g.sites) for m, g in zip(turned, gates, strict=True)]

    def apply(self, vectors: np.ndarray, transpose: bool = False) -> np.ndarray:
        result = np.empty_like(vectors)
        with cores(vectors.size):
            for kernels, stacks in self._backward if transpose else self._forward:
                sweep(kernels, stacks, vectors, result)
                vectors = result
        return result


class Sum(_Swept):
    """The sum of gates."""

    _kernels = staticmethod(sum_kernels)

    @cached_property
    def _gates(self) -> list[Gate]:
        """The gates, made real if their imaginary parts are only rounding."""
        gates = list(self.recipe())
        if not _is_rounding(gates, np.imag):
            return gates
        return [Gate(g.matrix.real.copy(), g.sites) for g in gates]

    @cached_property
    def is_hermitian(self) -> bool:
        return _is_rounding(self._gates, lambda matrix: matrix - matrix.conj().T)

    @cached_property
    def single_error(self) -> float:
        """An estimate, kept to norms at which no square overflows or underflows."""
        norm = sum(float(np.linalg.norm(gate.matrix, np.inf)) for gate in self._gates)
        if self.dimension < _LONG or not 1e-6 < norm < 1e6:
            return np.inf
        return norm * float(np.finfo(np.float32).eps)

    @cached_property
    def _rounded(self) -> list[Window]:
        single = single_precision(self.dtype)
        return [
            ({q: sparse.csr_array(kernel, dtype=single) for q, kernel in kernels.items()}, stacks)
            for kernels, stacks in self._forward
        ]

    def apply(self, vectors: np.ndarray, transpose: bool = False) -> np.ndarray:
        if transpose:
            windows = self._backward
        else:
            windows = self._forward if vectors.dtype == self.dtype else self._rounded
        result = np.empty_like(vectors)
        with cores(vectors.size):
            for index, window in enumerate(windows):
                sweep(*window, vectors, result, add=index > 0)
        return result

    def start(self) -> np.ndarray:
        """The ground state's signs, or else random entries, after four steps Π exp(−τ gate).

        The gates act from the middle outwards, which keeps the mirror symmetry of an even chain.
        One step shrinks a vector by e⁻³⁰ at most, so nothing underflows.
        """
        if self.dimension < _LONG:
            return super().start()
        signs = self._ground_signs()
        column = super().start() if signs is None else signs
        terms = _outwards(self._gates, self.basis.width)
        spectra = [np.linalg.eigh(term.matrix) for term in terms]
        spread = max(np.ptp(levels) for levels, _ in spectra) or 1.0
        tau, gates = min(1, 30 / len(spectra)) / spread, []
        for (levels, states), term in zip(spectra, terms, strict=True):
            weights = np.exp(-tau * (levels - levels[0]))
            gates.append(Gate((states * weights) @ states.conj().T, term.sites))
        step = Product(self.basis, gates.copy)
        for _ in range(4):
            column = step.apply(column)
        return column

    def _ground_signs(self) -> np.ndarray | None:
        """A column of ±1 that is sure to overlap a ground state, if Marshall's rule gives one.

        With no positive entry off the diagonal, some ground state has no negative entry (Perron
        and Frobenius). The basis is tried as it is, and with a sign for odd states on odd sites.
        """
        if self.dtype.kind == "c":
            return None
        odd = np.outer(range(self.basis.width), range(len(self.basis.charges))) % 2
        for signs in np.ones_like(odd), 1 - 2 * odd:
            turned = []
            for matrix, sites in self._gates:
                local = reduce(np.kron, signs[sites])
                turned.append(Gate(np.outer(local, local) * matrix, sites))
            if _is_rounding(turned, lambda matrix: np.triu(matrix, 1).clip(min=0)):
                return self.basis.product_state(signs.astype(np.int8))[:, None].astype(float)
        return None

    def nonzeros(self) -> sparse.csr_array:
        self.require_vectors(1, "the sparse matrix")
        tiles = self._tiles()
        self.require_entries(sum(block.nnz * len(tile.starts) * tile.run for block, tile in tiles))
        entries = []
        for block, tile in tiles:
            terms, where = block.tocoo(), tile.positions()
            values = terms.data.repeat(where.shape[1])
            entries.append((values, where[terms.row].ravel(), where[terms.col].ravel()))
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        return sparse.csr_array((values, (rows, columns)), shape=(self.dimension,) * 2)

    def diagonal(self) -> np.ndarray:
        self.require_vectors(1, "the diagonal")
        result = np.zeros(self.dimension, self.dtype)
        for block, tile in self._tiles():
            result[tile.positions()] += block.diagonal()[:, None]
        return result

    def _tiles(self) -> list[tuple[sparse.csr_array, Stack]]:
        return [(blocks[tile.charge], tile) for blocks, tiles in self._forward for tile in tiles]


class Trace(_Circuit):
    """A product of gates on one more site, the auxiliary site 0, traced over that site."""

    @property
    def dtype(self) -> np.dtype:
        return self._products[0].dtype

    @property
    def workspace(self) -> int:
        return 2 + max(p.workspace * p.dimension for p in self._products) // self.dimension

    @cached_property
    def _products(self) -> list[Product]:
        """For each auxiliary state, the product in the sector that it leads to."""
        charges, width, total = self.basis.charges, self.basis.width, self.basis.total
        totals = [None if total is None else plus(total, charge) for charge in charges]
        products = {t: Product(Basis(charges, width + 1, t), self.recipe) for t in totals}
        return [products[t] for t in totals]

    def apply(self, vectors: np.ndarray, transpose: bool = False) -> np.ndarray:
        result = np.zeros_like(vectors)
        for state, product in enumerate(self._products):
            wide = product.basis
            _, offset, length = list(wide.branches(0, wide.total or ()))[state]
            padded = np.zeros((wide.dimension, vectors.shape[1]), vectors.dtype)
            padded[offset : offset + length] = vectors
            result += product.apply(padded, transpose)[offset : offset + length]
        return result


def _outwards(gates: list[Gate], width: int) -> list[Gate]:
    """The gates from the middle to the right end, and then from the middle to the left end."""

    def place(gate: Gate) -> tuple[bool, int]:
        offset = gate.sites.start + gate.sites.stop - width
        return offset < 0, abs(offset)

    return sorted(gates[::-1], key=place)  # the right wall is listed first, on the last two sites


def _is_rounding(terms: list[Gate], part: Callable[[np.ndarray], np.ndarray]) -> bool:
    """Whether this part of every term is lost in the rounding of their sum."""
    scale = max(np.abs(term.matrix).max() for term in terms)
    return all(np.abs(part(term.matrix)).max() <= _ROUNDING * scale for term in terms)

"""Eigenvectors of a dense matrix T to any precision, from a start in double precision.

Eigenvalues that double precision cannot tell apart form a cluster. We solve T V = V B, where B
joins only the members of a cluster, and leave the small blocks of B to FLINT. Degenerate levels
and Jordan cells then cost no more than other states.
"""

from collections.abc import Callable, Iterator

import numpy as np
from flint import acb, acb_mat
from scipy.linalg import schur, solve_triangular
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from openvertex.algebra.precise import lift
from openvertex.bethe.narrow.digits import BASE, HALF, carry, from_digits, product, rounded, split
from openvertex.engine.memory import require_memory

#: Eigenvalues this close, relative to the largest, join a cluster. Each value is tried if the
#: one before fails, and the last leaves the whole matrix to FLINT.
REACHES = (1e-10, 1e-7, 1e-4, 1e-2, np.inf)
_BATCH = 48  # vectors

#: apply(V, count): so many digits of T V / BASE, from the digits of V.
Apply = Callable[[np.ndarray, int], np.ndarray]


class Clusters:
    """The solution of T V = V B in double precision, with B triangular, and its refinement."""

    def __init__(self, matrix: np.ndarray) -> None:
        self.triangle, self.unitary = schur(matrix, output="complex")
        self.values = self.triangle.diagonal()
        self.reaches = iter(REACHES)
        self.labels = np.full(len(matrix), -1)
        self._widen()

    def _widen(self) -> None:
        """Start again with larger clusters."""
        distances = abs(self.values[:, None] - self.values)
        for reach in self.reaches:
            close = ~(distances > reach * float(abs(self.values).max()))
            labels = connected_components(csr_array(close), directed=False)[1]
            if not np.array_equal(labels, self.labels):
                self.labels = labels
                with np.errstate(all="ignore"):
                    self._separate()
                return
        raise ArithmeticError("the eigenvectors of the transfer matrix could not be refined")

    def _separate(self) -> None:
        """Back-substitution in the Schur form, which leaves the entries within clusters."""
        size = len(self.values)
        vectors = np.eye(size, dtype=complex)
        inner = csr_array(np.triu(self.labels[:, None] == self.labels, 1), dtype=complex)
        inner.data[:] = 0
        for i in reversed(range(size - 1)):
            image = np.zeros(size, dtype=complex)
            image[i + 1 :] = self.triangle[i, i + 1 :] @ vectors[i + 1 :, i + 1 :]
            gaps = np.where(self.labels == self.labels[i], np.inf, self.values - self.values[i])
            row = image / gaps
            while inner.nnz and not _same(row, better := (image - row @ inner) / gaps):
                row = better
            vectors[i] += row
            entries = slice(*inner.indptr[i : i + 2])
            inner.data[entries] = image[inner.indices[entries]]
        lengths = np.linalg.norm(vectors, axis=0)
        self.inner = csr_array(inner * (lengths[:, None] / lengths))
        vectors *= HALF / lengths
        self.right = self.unitary @ vectors
        vectors[np.diag_indices(size)] += np.finfo(float).tiny
        self.left = solve_triangular(vectors, self.unitary.conj().T, check_finite=False)

    def refined(
        self, apply: Apply, count: int, wanted: list[int]
    ) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """The wanted eigenvectors to `count` digits, in batches of whole clusters.

        Each batch is the numbers of its columns, the digits of V, and the FLINT matrix W that
        makes the columns of V W eigenvectors.
        """
        while wanted:
            first = wanted[:_BATCH]
            columns = np.flatnonzero(np.isin(self.labels, self.labels[first]))
            solution = self._refine(apply, count, columns)
            if solution is None:
                self._widen()
                continue
            yield columns, solution[0], _diagonalise(solution[1], self.labels[columns])
            wanted = list(np.setdiff1d(wanted, columns))

    def _refine(
        self, apply: Apply, count: int, columns: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray] | None:
        """These columns of V and their block of B, as digits; None if the clusters are too small.

        This is long division: each step of Newton's method gives a few more digits, and takes
        their share exactly out of the residual T V − V B.
        """
        needed = 16 * 20 * count * len(self.values) * len(columns)
        require_memory(needed, f"refining {len(columns)} close levels", "take a narrower strip")
        vectors = np.zeros((count + 2, len(self.values), len(columns)), dtype=complex)
        block = np.zeros((count + 2, len(columns), len(columns)), dtype=complex)
        residual = np.zeros_like(vectors[:count])
        dv = self.right[:, columns]
        db = self.inner[columns][:, columns].toarray() + np.diag(self.values[columns])
        place = 0  # dv and db are the corrections still to be made, in units of this digit
        for _ in range(4 * count):
            largest = max(abs(dv).max(), abs(db).max(), BASE**-2)
            shift = min(int(np.log(4 * BASE / largest) // np.log(BASE)), count - 1 - place)
            v, b, place = split(dv * BASE**shift), split(db * BASE**shift), place + shift
            block[place : place + 3] += b
            rest, v_old = count - place, carry(vectors).copy()
            vectors[place : place + 3] += v
            if rest <= 3 and largest * BASE ** (shift + rest - 1) < 2.0**53:
                return carry(vectors)[:count], carry(block)[:count]  # a double held all the rest
            residual[place:] += apply(v, rest)
            residual[place:] -= product(v, carry(block), rest) + product(v_old, b, rest)
            place = next((k for k, digit in enumerate(carry(residual)) if digit.any()), count - 1)
            with np.errstate(all="ignore"):
                mixing, db = self._newton(rounded(residual[place:]) * BASE, columns)
            if not abs(mixing).sum(axis=0).max() * BASE**-place < 1e-2:
                return None  # two vectors might become the same one
            dv = self.right @ mixing
        return None

    def _newton(self, residual: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Y and C such that V → V + V Y and B → B + C remove a small residual."""
        parts = self.left @ residual
        together = self.labels[:, None] == self.labels[columns]
        gaps = np.where(together, np.inf, self.values[columns] - self.values[:, None])
        own, mixing = self.inner[columns][:, columns], parts / gaps
        while not _same(mixing, better := (parts + self.inner @ mixing - mixing @ own) / gaps):
            mixing = better
        return mixing, (parts * together)[columns]


def _diagonalise(block: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The eigenvectors of a matrix of digits that joins only the places with equal labels."""
    vectors = np.full(block.shape[1:], acb(0))
    for label in np.unique(labels):
        rows, columns = np.ix_(labels == label, labels == label)
        small = acb_mat(from_digits(block[:, rows, columns]).tolist())
        vectors[rows, columns] = lift(small.eig(right=True, algorithm="approx")[1].tolist())
    return vectors


def _same(a: np.ndarray, b: np.ndarray) -> bool:
    """Whether a substitution has ended, as in a triangular system it must."""
    return np.array_equal(a, b, equal_nan=True)

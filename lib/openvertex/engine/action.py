"""A square matrix that is known by its action on vectors."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Protocol

import numpy as np
from scipy import sparse

from openvertex.engine.memory import require_memory
from openvertex.engine.progress import progress

NARROWER = "take a narrower strip or a smaller sector"


def single_precision(dtype: np.dtype) -> np.dtype:
    """float32 for float64, and complex64 for complex128."""
    return np.dtype(np.complex64 if dtype.kind == "c" else np.float32)


class Labels(Protocol):
    """A basis, whose states label the entries of a vector."""

    def states(self) -> np.ndarray:
        """One label for each entry."""


class Action(ABC):
    """How a square matrix acts on vectors. Making one must allocate nothing large."""

    basis: Labels | None

    @property
    @abstractmethod
    def dimension(self) -> int:
        """The length of a vector."""

    @property
    @abstractmethod
    def dtype(self) -> np.dtype:
        """The type of the entries: float64 or complex128."""

    @property
    def workspace(self) -> int:
        """The memory that `apply` needs, result and tables included, in vectors."""
        return 2

    @property
    def is_hermitian(self) -> bool:
        """Whether the matrix is known to be Hermitian, which allows a leaner iteration."""
        return False

    @property
    def single_error(self) -> float:
        """The error of `apply` on a unit vector in single precision; infinite if it takes none."""
        return np.inf

    @abstractmethod
    def apply(self, vectors: np.ndarray, transpose: bool = False) -> np.ndarray:
        """A new array: the matrix, or its transpose, times `vectors`, which stay unchanged.

        `vectors` is C-contiguous, of shape (dimension, columns) and of type `dtype`. Without
        `transpose`, it may be in single precision if `single_error` is finite.
        """

    def times(self, vectors: np.ndarray, transpose: bool = False) -> np.ndarray:
        """As `apply`, for real or complex columns in any layout; overflow is refused."""
        if vectors.size == 0:
            return np.empty(vectors.shape, np.result_type(vectors, self.dtype))
        if vectors.dtype.kind == "c" and self.dtype.kind == "f":
            parts = np.ascontiguousarray(vectors, complex).view(float)
            return np.ascontiguousarray(self.times(parts, transpose)).view(complex)
        self.require_vectors(vectors.shape[1], "one application")
        with np.errstate(over="ignore", invalid="ignore"):
            result = self.apply(np.ascontiguousarray(vectors, self.dtype), transpose)
        if not np.isfinite(result).all():
            raise ValueError(
                "the result overflows double precision; take parameters with smaller real parts"
                if np.isfinite(vectors).all()
                else "the vector holds a NaN or an infinity"
            )
        return result

    def start(self) -> np.ndarray:
        """A column that has some weight on the lowest eigenvalue, as a random one has."""
        column = np.random.default_rng(1).random((self.dimension, 1)) - 0.5
        return column.astype(self.dtype, copy=False)

    def dense(self) -> np.ndarray:
        """Every entry."""
        size = self.dimension
        remedy = "use `@` or eigenvalues(k=…), which need no matrix"
        self.require_vectors(size, "the dense matrix", remedy)
        matrix = np.empty((size, size), self.dtype)
        for first, columns in self._columns():
            matrix[:, first : first + columns.shape[1]] = columns
        return matrix

    def nonzeros(self) -> sparse.csr_array:
        """The entries that are not zero."""
        parts, count = [], 0
        for first, columns in self._columns():
            parts.append(sparse.csc_array(columns))
            count += parts[-1].nnz
            self.require_entries(count * self.dimension // (first + columns.shape[1]))
        return sparse.hstack(parts, format="csr")

    def diagonal(self) -> np.ndarray:
        """The entries on the diagonal."""
        parts = [columns.diagonal(-first).copy() for first, columns in self._columns()]
        return np.concatenate(parts)

    def _columns(self) -> Iterator[tuple[int, np.ndarray]]:
        """The matrix, a few columns at a time, each block with the number of its first column."""
        self.require_vectors(1, "one application")
        size = self.dimension
        step = max(1, 2**20 // size)
        for first in progress(range(0, size, step), "columns"):
            yield first, self.times(np.eye(size, min(step, size - first), -first, self.dtype))

    def require_vectors(self, count: int, what: str, remedy: str = NARROWER) -> None:
        """Refuse work that keeps `count` vectors, if they do not fit in memory."""
        size = self.dimension
        shown = f"{size:,}" if size < 10**15 else f"about 10^{round(size.bit_length() * 0.30103)}"
        what = f"{what} of an operator of dimension {shown}"
        entries = size * (count + self.workspace)
        require_memory(8 * entries, what, remedy)  # finding the type lists the gates, so it waits
        require_memory(self.dtype.itemsize * entries, what, remedy)

    def require_entries(self, count: int) -> None:
        """Refuse a sparse matrix of `count` entries, which are held thrice while it is built."""
        nbytes = 3 * count * (self.dtype.itemsize + 8)
        require_memory(nbytes, "the sparse matrix", f"use `@`, or {NARROWER}")

"""The one type of every transfer matrix and Hamiltonian."""

from __future__ import annotations

from numbers import Number
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from openvertex.algebra.arguments import integer, number
from openvertex.algebra.tensors import real_if_real
from openvertex.engine import spectrum
from openvertex.engine.action import Action, Labels
from openvertex.engine.arithmetic import Combination, Composition, Stored, Transposed

Operand: TypeAlias = LinearOperator | sparse.sparray | ArrayLike


class Source(Protocol):
    """What an operator was made from. Strips and loop models each have their own kind."""

    @property
    def basis(self) -> Labels:
        """The states on which the operator acts."""


class Operator(LinearOperator):
    """A transfer matrix or Hamiltonian, applied to vectors without storing its entries.

    It is a SciPy `LinearOperator`: `t @ v`, `t.T` and `t.H` work, and so do SciPy's iterative
    solvers. `-H`, `2 * H`, `H / 2`, `t @ t`, `t ** 2` and `H + V` are operators too. V may be an
    operator, an array, a sparse matrix, or a number, which multiplies the identity.

    Attributes:
        action: How it is applied. Strips and loop models make operators; you need not.
        source: What the operator was made from; None after arithmetic.
        lowest: True for a Hamiltonian, whose eigenvalues come lowest real part first, and False
            for a transfer matrix, whose eigenvalues come largest modulus first. Arithmetic keeps
            it, but a mixture of the two kinds has None, and no eigenvalues until you set it.

    >>> model = ov.SixVertex(0.4)
    >>> H = ov.Strip(model, 4, model.boundary(0.7), model.boundary(1.1)).hamiltonian(2)
    >>> V = np.diag(H.states()[:, 0])  # 1 if the arrow on site 1 is down
    >>> np.allclose((V - H).eigenvalues(1), np.linalg.eigvalsh(V - H.toarray())[0])
    True
    """

    def __init__(
        self, action: Action, source: Source | None = None, lowest: bool | None = False
    ) -> None:
        self.action, self.source, self.lowest = action, source, lowest
        super().__init__(None, (0, 0))

    # SciPy assigns these two at once, but here they wait: a wide strip is slow even to count.
    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self.action.dimension, self.action.dimension

    @shape.setter
    def shape(self, ignored: object) -> None: ...

    @property
    def dtype(self) -> np.dtype:
        """The type of the entries: float64 if they are all real, complex128 otherwise."""
        return np.dtype(self.action.dtype)

    @dtype.setter
    def dtype(self, ignored: object) -> None: ...

    def states(self) -> np.ndarray:
        """The states that label the entries of a vector.

        Returns:
            For a vertex model, one row for each entry, with the state of each edge, counted from
            0 (up), site 1 first. For a loop model, the words that spell the link states.
        """
        if self.action.basis is None:
            raise ValueError("this operator mixes different bases; ask its parts for their states")
        return self.action.basis.states()

    def toarray(self) -> np.ndarray:
        """The dense matrix."""
        return self.action.dense()

    def tocsr(self) -> sparse.csr_array:
        """The sparse matrix, made without the dense one.

        That of a Hamiltonian comes from its terms. A transfer matrix or a product costs one
        application for each column, here as in `diagonal` and `trace`.
        """
        return self.action.nonzeros()

    def diagonal(self) -> np.ndarray:
        """The entries on the diagonal."""
        return self.action.diagonal()

    def trace(self) -> complex:
        """The sum of the diagonal, which SciPy's `expm_multiply` takes as `traceA`."""
        return self.diagonal().sum()

    def eigenvalues(self, k: int | None = None, *, tolerance: float = 1e-13) -> np.ndarray:
        """The first k eigenvalues, each as often as its multiplicity.

        A Hamiltonian that is i times a chain with a real ground energy, as for a three-state model
        with imaginary λ, is ordered by imaginary part. Rounding splits the eigenvalue of a Jordan
        cell, and the pieces are replaced by their mean, which is accurate.

        Args:
            k: How many; all by default.
            tolerance: The relative residual at which an iteration stops. For a Hermitian operator
                it bounds the distance to an eigenvalue, which can otherwise be larger by the
                condition number. A loose one may miss the first of two close levels.

        Returns:
            The eigenvalues, in the order that `lowest` sets.

        Raises:
            RuntimeError: If an iteration does not converge.
        """
        return self._solve(k, tolerance, vectors=False)[0]

    def eigenpairs(
        self, k: int | None = None, *, tolerance: float = 1e-13
    ) -> tuple[np.ndarray, np.ndarray]:
        """As `eigenvalues`, with the same `k` and `tolerance`, and with the right eigenvectors.

        Returns:
            The eigenvalues, and the vectors as columns. Each has norm 1, and its largest entry is
            positive. Those of a normal operator are orthogonal; a Jordan cell repeats its one.
        """
        return self._solve(k, tolerance, vectors=True)

    def require_vectors(self, count: int, what: str, remedy: str) -> None:
        """Refuse `what`, with the `remedy`, if `count` vectors do not fit in memory."""
        self.action.require_vectors(count, what, remedy)

    def _solve(
        self, k: int | None, tolerance: float, vectors: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        if self.lowest is None:
            raise ValueError(
                "this operator mixes a Hamiltonian and a transfer matrix, so its eigenvalues have "
                "no order; set its `lowest` to True (lowest real part) or False (largest modulus)"
            )
        k = self.shape[0] if k is None else integer(k, "k", 1, self.shape[0])
        residual = number(tolerance, "tolerance")
        if isinstance(residual, complex) or not 1e-15 <= residual <= 1e-3:
            raise ValueError(f"tolerance must be from 1e-15 to 1e-3, not {tolerance}")
        return spectrum.solve(self.action, k, self.lowest, residual, vectors)

    def dot(self, x: Operand) -> LinearOperator | np.ndarray:
        """The product with a vector, a block of columns, a number or another operator."""
        if isinstance(x, Operator):
            return self._joined(Composition((self.action, x.action)), x)
        if isinstance(x, Number):
            return self._scaled(number(x, "the factor"))
        if not isinstance(x, LinearOperator) and np.ndim(x) in (1, 2):
            self.action.require_vectors(1, "one application")
            if np.shape(x)[0] != self.shape[0]:
                raise ValueError(
                    f"the vector has length {np.shape(x)[0]}, but the operator has dimension "
                    f"{self.shape[0]}; take both in the same sector"
                )
        return super().dot(x)

    def __rmul__(self, x: Operand) -> LinearOperator | np.ndarray:
        return self.dot(x) if isinstance(x, Number) else super().__rmul__(x)

    def __truediv__(self, x: complex) -> Operator:
        return self._scaled(1 / number(x, "the divisor"))

    def __neg__(self) -> Operator:
        return self._scaled(-1.0)

    def __pow__(self, power: int) -> Operator:
        if integer(power, "the power", 0) == 0:
            return self._scaled(0.0, shift=1.0)
        return Operator(Composition((self.action,) * power), lowest=self.lowest)

    def __add__(self, x: Operand) -> LinearOperator:
        return self._plus(1.0, x)

    def __sub__(self, x: Operand) -> LinearOperator:
        return self._plus(-1.0, x)

    def __radd__(self, x: Operand) -> LinearOperator:
        return self + x

    def __rsub__(self, x: Operand) -> LinearOperator:
        return -self + x

    def _scaled(self, weight: complex, shift: complex = 0.0) -> Operator:
        return Operator(Combination((self.action,), (weight,), shift), lowest=self.lowest)

    def _plus(self, sign: float, x: Operand) -> LinearOperator:
        if isinstance(x, Number):
            return self._scaled(1.0, shift=sign * number(x, "the constant"))
        if not isinstance(x, LinearOperator):
            x = Operator(Stored(self._matrix(x), self.action.basis), lowest=self.lowest)
        if not isinstance(x, Operator):
            return super().__add__(sign * x)
        return self._joined(Combination((self.action, x.action), (1.0, sign)), x)

    def _matrix(self, x: Operand) -> np.ndarray | sparse.csr_array:
        """A copy of a matrix that is to be added."""
        matrix = sparse.csr_array(x) if sparse.issparse(x) else np.asarray(x)
        if matrix.dtype.kind not in "biufc":
            raise TypeError(f"only a number or a matrix of numbers can be added, not {x!r}")
        if matrix.shape != self.shape:
            raise ValueError(f"the matrix has shape {matrix.shape}, but the operator {self.shape}")
        if not np.isfinite(matrix.sum()):
            raise ValueError("the matrix holds a NaN or an infinity")
        return matrix.astype(complex if matrix.dtype.kind == "c" else float)

    def _joined(self, action: Action, other: Operator) -> Operator:
        if other.shape != self.shape:
            raise ValueError(
                f"the operators have dimensions {self.shape[0]} and {other.shape[0]}; take both "
                "in the same sector"
            )
        return Operator(action, lowest=self.lowest if self.lowest == other.lowest else None)

    def _matvec(self, vectors: np.ndarray) -> np.ndarray:
        """One vector, or from SciPy 1.18 on a batch of rows."""
        return self._matmat(vectors.reshape(-1, self.shape[0]).T).T.reshape(vectors.shape)

    def _matmat(self, columns: sparse.sparray | np.ndarray) -> np.ndarray:
        """A block of columns, or from SciPy 1.18 on a batch of such blocks."""
        vectors = sparse.csr_array(columns).toarray() if sparse.issparse(columns) else columns
        vectors = np.asarray(vectors)
        if vectors.dtype.kind not in "biufc":
            vectors = real_if_real(vectors.astype(complex))
        vectors = np.moveaxis(vectors, -2, 0)
        result = self.action.times(vectors.reshape(len(vectors), -1))
        return np.moveaxis(result.reshape(vectors.shape), 0, -2)

    def _transpose(self) -> Operator:
        return Operator(Transposed(self.action, conjugate=False), lowest=self.lowest)

    def _adjoint(self) -> Operator:
        return Operator(Transposed(self.action, conjugate=True), lowest=self.lowest)

    def __reduce__(self) -> tuple[type, tuple[Action, Source | None, bool | None]]:
        return type(self), (self.action, self.source, self.lowest)

    def __repr__(self) -> str:
        return f"<Operator: {self.source or 'unnamed'}>"

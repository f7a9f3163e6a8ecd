"""Eigenvalues and eigenvectors of an action, by the method that suits its size and symmetry."""

import numpy as np

from openvertex.algebra.tensors import real_if_real
from openvertex.engine import dense, krylov
from openvertex.engine.action import Action
from openvertex.engine.arithmetic import Combination
from openvertex.engine.lanczos import lanczos
from openvertex.engine.order import is_centred, ordering, ranking
from openvertex.engine.threads import cores

_ALWAYS_DENSE = 250  # up to this dimension a dense solver is the quickest
_DENSE_FALLBACK = 4100  # up to this one it takes over from an iteration that fails


def solve(
    action: Action, k: int, lowest: bool, tolerance: float, vectors: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The first k eigenvalues, and as columns their eigenvectors if `vectors`, else no rows."""
    size = action.dimension
    action.require_vectors(1, "any eigenvalue")
    if size > _ALWAYS_DENSE and 20 * k <= size:
        try:
            with cores(size):
                return _tidy(*_iterative(action, k, lowest, tolerance, vectors))
        except krylov.NotConverged:
            if size > _DENSE_FALLBACK:
                raise
    action.require_vectors(
        (5 if action.is_hermitian else 10) * size,
        "the dense eigenvalue problem",
        "ask for a few eigenvalues, with k=…, or take a sector",
    )
    values, columns = dense.by_blocks(action.dense(), vectors)
    first = ordering(values, lowest)[:k]
    return _tidy(values[first], columns[:, first])


def _iterative(
    action: Action, k: int, lowest: bool, tolerance: float, vectors: bool
) -> tuple[np.ndarray, np.ndarray]:
    if lowest and action.is_hermitian:
        if k == 1 and not vectors:
            return np.array([lanczos(action, tolerance)]), np.empty((0, 1))
    elif lowest and _is_tall(action):
        turned = Combination((action,), (-1j,))
        values, columns = _krylov(turned, k, lowest, min(tolerance, 1e-11), vectors)
        if is_centred(1j * values[0], action.diagonal().mean()):
            return 1j * values, columns  # the spectrum is upright, in the sense of `ordering`
    return _krylov(action, k, lowest, tolerance, vectors)


def _is_tall(action: Action) -> bool:
    """Whether the imaginary parts of the eigenvalues have a larger variance than the real parts.

    The difference is the real part of ⟨A²⟩ − ⟨A⟩², and one random vector estimates these means.
    """
    vector = np.random.default_rng(1).choice([-1.0, 1.0], (action.dimension, 1))
    image = action.times(vector)
    mean, unit = (vector * image).mean(), np.abs(image).max() or 1.0
    image = (image - mean * vector) / unit
    return bool((vector * (action.times(image) - mean * image)).mean().real < 0)


def _krylov(
    action: Action, k: int, lowest: bool, tolerance: float, vectors: bool
) -> tuple[np.ndarray, np.ndarray]:
    basis, projected = krylov.invariant_subspace(action, k, lowest, tolerance)
    values, columns = dense.diagonalise(projected, vectors, 10 * tolerance)
    first = ranking(values, lowest)[:k]
    return values[first], basis.T @ columns[:, first] if vectors else np.empty((0, k))


def _tidy(values: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Make the largest entry of each column positive, and drop imaginary parts that vanish."""
    if len(columns):
        columns /= np.sign(columns[np.abs(columns).argmax(axis=0), np.arange(columns.shape[1])])
    return real_if_real(values), real_if_real(columns)

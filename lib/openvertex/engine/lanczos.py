"""The ground energy of a Hermitian operator, by the Lanczos iteration."""

from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np
from scipy import linalg

from openvertex.engine import krylov
from openvertex.engine.action import Action
from openvertex.engine.progress import progress
from openvertex.engine.threads import in_pieces

_PIECE = 2**17  # entries


def lanczos(action: Action, tolerance: float) -> float:
    """The lowest eigenvalue of a Hermitian operator, keeping only three vectors.

    Rounding spoils the orthogonality of the vectors, but only by making copies of eigenvalues that
    have converged: the residual read off the tridiagonal matrix still bounds the distance to one.
    """
    action.require_vectors(2, "the Lanczos iteration", "take a smaller width or sector")
    diagonal: list[float] = []
    beside: list[float] = []
    for alpha, beta in progress(islice(_coefficients(action), krylov.MOST_STEPS), "Lanczos steps"):
        diagonal.append(alpha)
        (value,), vector = linalg.eigh_tridiagonal(
            diagonal, beside, select="i", select_range=(0, 0)
        )
        beside.append(beta)
        # If the start is a ground state with energy 0, only the second beta gives a scale.
        if abs(beta * vector[-1, 0]) <= tolerance * max(abs(value), *beside[:2]):
            return float(value)
    raise krylov.NotConverged.of(lowest=True)


def _coefficients(action: Action) -> Iterator[tuple[float, float]]:
    """The entries of the tridiagonal matrix, on and beside its diagonal.

    The last two vectors are the rows of `pair`. To save a pass through memory, they are normalised
    only when their norms drift far from 1.
    """
    pair = np.zeros((2, action.dimension), action.dtype)
    pair[0] = action.start()[:, 0]
    norms = np.array([np.linalg.norm(pair[0]), 1.0])
    for now in cycle((0, 1)):
        yield _step(action, pair, norms, now)
        if not 1e-30 < norms[1 - now] < 1e30:
            pair /= norms[1 - now]
            norms /= norms[1 - now]


def _step(action: Action, pair: np.ndarray, norms: np.ndarray, now: int) -> tuple[float, float]:
    """Overwrite the older row of `pair`, and its norm, with those of the next Lanczos vector."""
    current, older = pair[now], pair[1 - now]
    image = action.apply(current[:, None])[:, 0]
    alpha = in_pieces(lambda s: np.vdot(current[s], image[s]).real, len(image), _PIECE)
    weights = np.empty(2, pair.dtype)
    weights[now], weights[1 - now] = alpha / norms[now] ** 2, (norms[now] / norms[1 - now]) ** 2

    def update(s: slice) -> float:
        new = np.subtract(image[s], weights @ pair[:, s], out=older[s])
        return np.vdot(new, new).real

    norms[1 - now] = np.sqrt(in_pieces(update, len(image), _PIECE))
    return weights[now].real, norms[1 - now] / norms[now]

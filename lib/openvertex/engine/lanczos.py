"""The ground energy of a Hermitian operator, by the Lanczos iteration.

Rounding spoils the orthogonality of the vectors, but only by making copies of eigenvalues that have
converged: the residual read off the tridiagonal matrix still bounds the distance to one.

The error made in a step enters that residual times the weight of the step's vector in the ground
state. Late vectors have small weights, so late steps can run in single precision, which halves
the traffic through memory. Their errors are added to the residual. If their weights grow too
large, as when a close level comes to light, those steps are done again in double precision.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count

import numpy as np
from scipy import linalg

from openvertex.engine import krylov
from openvertex.engine.action import Action, single_precision
from openvertex.engine.progress import progress
from openvertex.engine.threads import in_pieces

_PIECE = 2**17  # entries
# The most that the weights of rounded vectors may add up to. A state made mainly of such vectors
# can have a tiny norm, and then its energy may lie below the whole spectrum.
_MOST_ROUNDED = 0.1


def lanczos(action: Action, tolerance: float) -> float:
    """The lowest eigenvalue of a Hermitian operator, in the memory of about four vectors."""
    action.require_vectors(2, "the Lanczos iteration", "take a smaller width or sector")
    run = double = _Iteration.starting(action)
    may_round = True
    for _ in progress(count(), "Lanczos steps"):
        run.step()
        value, weights = run.lowest()
        # If the start is a ground state with energy 0, only the second beta gives a scale.
        allowed = tolerance * max(abs(value), *run.beside[:2])
        room = min(_MOST_ROUNDED, allowed / action.single_error / 2)
        residual = run.beside[-1] * weights[-1]
        if run is not double:
            rounded = weights[len(double.diagonal) - 1 :].sum()
            if rounded > room:
                run = double
                continue
            residual += rounded * action.single_error
        if residual <= allowed:
            return value
        if len(weights) >= krylov.MOST_STEPS:
            break
        # The vectors still to come should weigh less than the last quarter of those so far.
        if may_round and weights[-len(weights) // 4 - 1 :].sum() < room:
            run, may_round = double.in_single_precision(), False
    raise krylov.NotConverged.of(lowest=True)


@dataclass
class _Iteration:
    """The last two vectors, and the entries of the tridiagonal matrix on and beside its diagonal.

    To save a pass through memory, the vectors are normalised only when their norms drift far.
    """

    action: Action
    pair: np.ndarray  # the vector of step j is row j mod 2
    norms: np.ndarray  # the newer over the older is the last entry of `beside`
    diagonal: list[float]
    beside: list[float]

    @classmethod
    def starting(cls, action: Action) -> _Iteration:
        pair = np.zeros((2, action.dimension), action.dtype)
        pair[0] = action.start()[:, 0]
        return cls(action, pair, np.array([np.linalg.norm(pair[0]), 1.0]), [], [])

    def in_single_precision(self) -> _Iteration:
        """A copy that goes on from here."""
        pair = np.empty_like(self.pair, single_precision(self.pair.dtype))
        unit = self.norms[len(self.diagonal) % 2]
        np.multiply(self.pair, 1 / unit, out=pair)
        return _Iteration(self.action, pair, self.norms / unit, self.diagonal[:], self.beside[:])

    def lowest(self) -> tuple[float, np.ndarray]:
        """The energy so far, and the modulus of the weight of each vector in its state."""
        (value,), vector = linalg.eigh_tridiagonal(
            self.diagonal, self.beside[:-1], select="i", select_range=(0, 0)
        )
        return float(value), np.abs(vector[:, 0])

    def step(self) -> None:
        """Overwrite the older vector with the next one."""
        pair, norms, now = self.pair, self.norms, len(self.diagonal) % 2
        drift = 1e30 if pair.dtype == self.action.dtype else 1e7
        if not 1 / drift < norms[now] < drift:
            pair /= float(norms[now])
            norms /= norms[now]
        current, older = pair[now], pair[1 - now]
        image = self.action.apply(current[:, None])[:, 0]
        alpha = in_pieces(lambda s: float(np.vdot(current[s], image[s]).real), len(image), _PIECE)
        factors = np.empty(2, pair.dtype)
        factors[now], factors[1 - now] = alpha / norms[now] ** 2, (norms[now] / norms[1 - now]) ** 2

        def update(s: slice) -> float:
            new = np.subtract(image[s], factors @ pair[:, s], out=older[s])
            return float(np.vdot(new, new).real)

        norms[1 - now] = np.sqrt(in_pieces(update, len(image), _PIECE))
        self.diagonal.append(float(factors[now].real))
        self.beside.append(float(norms[1 - now] / norms[now]))

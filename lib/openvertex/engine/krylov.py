"""A few eigenvalues of a large operator, from its action on vectors alone.

One Krylov sequence sees each eigenvalue once, whatever its multiplicity, and it may settle on an
isolated eigenvalue while an earlier one hides in a crowd. So what has converged is locked, and the
search starts again from a new random vector v in the rest of the space, until it has shown that
nothing is left ahead of the k-th eigenvalue.

It shows that as follows. The newest basis vector is p(A)v, for a known polynomial p, and it has
norm 1. If y is a left eigenvector of norm 1 with eigenvalue μ, then |p(μ)| |y·v| ≤ 1. For a random
v of length n, |y·v| < δ/√n has a probability of about δ. So where |p| exceeds √n/δ there is no
eigenvalue, but for that risk, whether or not A is normal.

SciPy's ARPACK offers neither Schur vectors nor p; hence the Krylov–Schur iteration here.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg

from openvertex.engine.action import Action
from openvertex.engine.dense import ILL
from openvertex.engine.memory import memory_limit
from openvertex.engine.order import TIE, ranking
from openvertex.engine.progress import progress
from openvertex.engine.threads import in_pieces, share, slices

_EPSILON, _TINY = np.finfo(float).eps, np.finfo(float).tiny
MOST_STEPS = 4000  # applications of the operator in one search
_RISK = 1e-6  # δ
_SKEW = 1e-14  # the overlap that a new basis vector may keep with the others
_CACHE = 2**19  # entries
_SMALLER = "take a smaller k, width or sector"


class NotConverged(RuntimeError):
    """An iteration has not reached its tolerance."""

    @classmethod
    def of(cls, lowest: bool) -> NotConverged:
        key = "real part" if lowest else "modulus"
        return cls(
            f"the eigenvalues did not converge: too many of them have nearly the "
            f"same {key} to tell which come first; try another k or a larger tolerance, or "
            "eigenvalues() for all of them"
        )


def invariant_subspace(
    action: Action, k: int, lowest: bool, tolerance: float
) -> tuple[np.ndarray, np.ndarray]:
    """Orthonormal rows Q and a matrix T with A Qᵀ = Qᵀ T that has the first k eigenvalues of A."""
    space = _Space(action, k, lowest, tolerance)
    while space.search():
        pass
    space.verify()
    return space.basis[: space.locked], space.matrix[: space.locked, : space.locked] * space.unit


class _Ritz(NamedTuple):
    """Some eigenvalues of the projected matrix, with their Schur vectors and Schur form."""

    values: np.ndarray
    rotation: np.ndarray
    form: np.ndarray
    residual: float
    others: np.ndarray  # the remaining eigenvalues


class _Space:
    """A Krylov decomposition A V[:j]ᵀ = V[:j+1]ᵀ H[:j+1, :j], with V = `basis` and H = `matrix`.

    The first `locked` rows of V span an invariant subspace. A is the operator divided by `unit`,
    so that no norm overflows.
    """

    def __init__(self, action: Action, k: int, lowest: bool, tolerance: float) -> None:
        self.action, self.k, self.lowest, self.tolerance = action, k, lowest, tolerance
        action.require_vectors(2 * k + 5, "the Arnoldi iteration", _SMALLER)
        self.size, self.random = action.dimension, np.random.default_rng(1)
        # Long vectors get less room: orthogonalising them costs as much as applying the operator.
        fitting = int(0.75 * memory_limit()) // (self.size * action.dtype.itemsize) - 5
        self.room = max(2 * k + 4, min(fitting, 2 * k + (22 if self.size < 2**24 else 10)))
        self.locked, self.unit = 0, 1.0
        self.basis = np.empty((0, 0))
        self.matrix = np.empty((0, 0))
        self._start()
        self.unit = float(np.abs(action.times(self.basis[:1].T)).max()) or 1.0

    def search(self) -> bool:
        """Lock the leading eigenvalues of the rest of the space, if any is among the first k."""
        found = linalg.eigvals(self.matrix[: self.locked, : self.locked])
        last = found[ranking(found, self.lowest)[self.k - 1]] if self.locked else None
        wanted = 1 if self.locked else self.k
        filled = self.locked
        discarded: list[complex] = []  # with the present Ritz values, the zeros of p
        divisor = 0.0  # the logarithm of the reciprocal of its leading coefficient
        for _ in progress(iter(range(2 * MOST_STEPS // self.room + 50)), "Arnoldi restarts"):
            divisor += sum(self._extend(j) for j in range(filled, self.locked + self.room))
            best, kept = self._leading(wanted), self._leading((wanted + self.room) // 2)
            allowed = self._allowed(best.values)
            if last is None or self._is_needed(kept, last, allowed):
                if best.residual <= allowed:
                    self.locked = self._shrink(best)
                    self._start()
                    return True
            elif self._rules_out(
                np.concatenate([discarded, best.others, best.values]), divisor, last
            ):
                return False
            discarded.extend(kept.others)
            filled = self._shrink(kept)
        raise NotConverged.of(self.lowest)

    def verify(self) -> None:
        """Check the locked subspace against the operator itself."""
        basis, form = self.basis[: self.locked], self.matrix[: self.locked, : self.locked]
        for j, vector in enumerate(basis):
            image = self._apply(vector)
            image -= form[:, j] @ basis
            residual, scale = np.linalg.norm(image), np.abs(self.matrix).max()
            if not residual <= (10 * self.tolerance + 1e3 * _EPSILON) * scale:
                raise NotConverged.of(self.lowest)

    def _allowed(self, values: np.ndarray) -> float:
        """The largest residual at which these eigenvalues count as converged."""
        scale = np.abs(self.matrix).max()
        own = scale if self.lowest else np.abs(values).min()
        return max(self.tolerance * own, _EPSILON * scale)

    def _is_needed(self, ritz: _Ritz, last: complex, allowed: float) -> bool:
        """Whether a value that is no copy of `last` comes before it, or shares its Jordan cell.

        The pieces of a cell are much nearer to one another than their Schur vectors are coupled.
        """
        distances = np.abs(ritz.values - last)
        couplings = np.abs(self.matrix[: self.locked, self.locked :] @ ritz.rotation).max(axis=0)
        reach = couplings if self.lowest else np.minimum(couplings, abs(last))
        distinct = distances > 10 * allowed
        is_ahead = ranking(np.append(last, ritz.values[distinct]), self.lowest)[0] > 0
        return bool(is_ahead or (ILL * distances < reach)[distinct].any())

    def _rules_out(self, zeros: np.ndarray, divisor: float, last: complex) -> bool:
        """Whether |p| > √n/δ along the line or circle just ahead of `last`, and so beyond it."""
        scale = np.abs(self.matrix).max() if self.lowest else abs(last)
        slack = max(TIE * scale, 10 * self._allowed(np.array([last])))
        nearest = zeros[-2 * self.room :]
        if self.lowest:
            heights = np.append(nearest.imag, np.linspace(zeros.imag.min(), zeros.imag.max(), 200))
            edge = last.real - slack + 1j * heights
        else:
            angles = np.append(np.angle(nearest), np.linspace(-np.pi, np.pi, 200))
            edge = (abs(last) + slack) * np.exp(1j * angles)
        logarithms = np.log(np.abs(np.subtract.outer(edge, zeros)) + _TINY).sum(axis=1) - divisor
        return bool(logarithms.min() > np.log(np.sqrt(self.size) / _RISK))

    def _start(self) -> None:
        """Keep the locked part, and make room for a search from a new random vector."""
        locked, rows = self.locked, self.locked + self.room + 1
        if rows >= self.size:
            raise NotConverged.of(self.lowest)
        self.action.require_vectors(rows + locked, "the Arnoldi iteration", _SMALLER)
        kept, form = self.basis[:locked].copy(), self.matrix[:locked, :locked]
        del self.basis
        self.basis = np.empty((rows, self.size), self.action.dtype)
        self.matrix = np.zeros((rows, rows - 1), self.action.dtype)
        self.basis[:locked], self.matrix[:locked, :locked] = kept.reshape(locked, self.size), form
        self._randomise(locked)

    def _randomise(self, j: int) -> None:
        vector = (self.random.random(self.size) - 0.5).astype(self.basis.dtype, copy=False)
        np.divide(vector, self._orthogonalise(vector, j)[1], out=self.basis[j])

    def _apply(self, vector: np.ndarray) -> np.ndarray:
        image = self.action.apply(vector[:, None])[:, 0]
        image *= 1 / self.unit
        return image

    def _extend(self, j: int) -> float:
        """Add the row j + 1, and return the logarithm of the norm by which it was divided."""
        image = self._apply(self.basis[j])
        self.matrix[: j + 1, j], norm = self._orthogonalise(image, j + 1)
        if norm <= 4 * _EPSILON * np.abs(self.matrix).max():
            self._randomise(j + 1)  # the subspace is invariant, as every one is for the identity
            return -np.inf
        self.matrix[j + 1, j] = norm
        np.multiply(image, 1 / norm, out=self.basis[j + 1])
        return float(np.log(norm))

    def _orthogonalise(self, vector: np.ndarray, count: int) -> tuple[np.ndarray, float]:
        """Remove the first `count` rows from the vector; give its components and what is left."""
        basis, piece = self.basis[:count], max(2048, _CACHE // (count + 1))

        def overlaps(s: slice) -> np.ndarray:
            part = vector[s].conj()
            return np.append(basis[:, s] @ part, vector[s] @ part).conj()

        def remove(s: slice) -> np.ndarray:
            vector[s] -= found[:-1] @ basis[:, s]
            return overlaps(s)

        found, components = in_pieces(overlaps, self.size, piece), np.zeros(count, basis.dtype)
        for _ in range(2):  # twice is enough, and once often is
            components += found[:-1]
            found = in_pieces(remove, self.size, piece)
            norm = float(np.sqrt(found[-1].real))
            if np.linalg.norm(found[:-1]) <= _SKEW * norm:
                break
        return components, norm

    def _leading(self, count: int) -> _Ritz:
        """The first Ritz values of the part that is not locked.

        A real operator keeps real arithmetic, and gives one more rather than split a pair.
        """
        active = self.matrix[self.locked : -1, self.locked :]
        form, rotation = linalg.schur(active)
        chosen = np.zeros(len(form), dtype=np.int32)
        chosen[ranking(_schur_values(form), self.lowest)[:count]] = 1
        reorder = linalg.get_lapack_funcs("trsen", (form,))
        form, rotation, *_, count, _, _, failed = reorder(chosen, form, rotation, job="N")
        if failed:
            raise NotConverged.of(self.lowest)
        residual = np.linalg.norm(self.matrix[-1, self.locked :] @ rotation[:, :count])
        values, others = np.split(_schur_values(form), [count])
        return _Ritz(values, rotation[:, :count], form[:count, :count], float(residual), others)

    def _shrink(self, kept: _Ritz) -> int:
        """Keep only these Schur vectors after the locked ones; return how many there then are."""
        rotation, form = kept.rotation, kept.form
        locked, end = self.locked, self.locked + len(form)
        old, self.matrix = self.matrix, np.zeros_like(self.matrix)
        self.matrix[:locked, :locked] = old[:locked, :locked]
        self.matrix[:locked, locked:end] = old[:locked, locked:] @ rotation
        self.matrix[locked:end, locked:end] = form
        self.matrix[end, locked:end] = old[-1, locked:] @ rotation

        def rotate(s: slice) -> None:
            self.basis[locked:end, s] = rotation.T @ self.basis[locked:-1, s]
            self.basis[end, s] = self.basis[-1, s]

        share(rotate, slices(self.size, max(2048, _CACHE // self.room)))
        return end


def _schur_values(form: np.ndarray) -> np.ndarray:
    """The eigenvalues along a Schur form, whose real 2 × 2 blocks hold conjugate pairs."""
    imaginary = np.sqrt(np.abs(np.diag(form, -1) * np.diag(form, 1)))
    return np.diag(form) + 1j * (np.append(imaginary, 0) - np.append(0, imaginary))

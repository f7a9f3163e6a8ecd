"""All the eigenvalues of a stored matrix, and as columns its eigenvectors if they are wanted.

An error δ splits the eigenvalue of a Jordan cell of size m into a ring of radius δ^(1/m), but
moves the mean of that ring only by about δ. So rings are found, and replaced by their means.
"""

from collections.abc import Iterator

import numpy as np
from scipy import linalg, sparse

ROUNDING = 2e-14  # the relative error that building and diagonalising a matrix leave in it
ILL = 1e3  # the condition number from which an eigenvalue may be a piece of a ring


def by_blocks(matrix: np.ndarray, vectors: bool) -> tuple[np.ndarray, np.ndarray]:
    """Diagonalise each block that the zeros set apart, so that sectors never mix by rounding."""
    # Eigenvalues need only the diagonal blocks of a block-triangular matrix.
    blocks = _components(matrix != 0, "weak" if vectors else "strong")
    parts = [diagonalise(matrix[np.ix_(block, block)], vectors) for block in blocks]
    values = np.concatenate([values for values, _ in parts])
    if not vectors:
        return values, matrix[:0]
    columns = linalg.block_diag(*(columns for _, columns in parts))
    return values, columns[np.argsort(np.concatenate(blocks))]


def diagonalise(
    matrix: np.ndarray, vectors: bool, error: float | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The eigenpairs of a matrix whose entries are right to rounding, or to a relative `error`."""
    unit = 2.0 ** np.frexp(np.abs(matrix).max())[1]
    matrix, noise = matrix / unit, max(error or 0, ROUNDING)
    if np.abs(matrix - matrix.conj().T).max() <= noise:
        if vectors:
            values, columns = np.linalg.eigh(matrix)
            return unit * values, columns
        return unit * np.linalg.eigvalsh(matrix), matrix[:0]
    adjoint, probe = matrix.conj().T, np.cos(np.arange(len(matrix)) ** 2) / np.sqrt(len(matrix))
    if np.abs(matrix @ (adjoint @ probe) - adjoint @ (matrix @ probe)).max() <= 100 * noise:
        form, columns = linalg.schur(matrix, output="complex")
        if np.abs(np.triu(form, 1)).max() <= 10 * noise:  # normal: Schur vectors are eigenvectors
            return unit * np.diag(form), columns
    scales = np.ones(len(matrix))
    if error is None:  # rounding is relative to each entry, so a change of gauge can lessen it
        matrix, (scales, _) = linalg.matrix_balance(matrix, permute=False, separate=True)
    values, columns = _mended(matrix, noise, vectors)
    columns = scales[:, None] * columns
    return unit * values, columns / np.linalg.norm(columns, axis=0)


def _mended(matrix: np.ndarray, noise: float, vectors: bool) -> tuple[np.ndarray, np.ndarray]:
    """The eigenpairs, with the mean for each ring, and the true eigenvectors of that mean."""
    values, left, right = linalg.eig(matrix, left=True)
    norm = float(np.linalg.norm(matrix, 1))
    for ring in _rings(values / norm, np.abs((left.conj() * right).sum(axis=0)), noise):
        mean = values[ring].mean()
        values[ring] = mean = mean.real if abs(mean.imag) <= ROUNDING * abs(mean) else mean
        if vectors:
            span = np.linalg.qr(right[:, ring])[0]
            _, residuals, mixtures = np.linalg.svd(matrix @ span - mean * span, full_matrices=False)
            count = max(1, int((residuals <= ILL * noise * norm).sum()))
            right = right.astype(mixtures.dtype, copy=False)
            right[:, ring] = span @ mixtures[-1 - np.arange(len(ring)) % count].conj().T
    return values, right


def _rings(values: np.ndarray, overlaps: np.ndarray, noise: float) -> Iterator[np.ndarray]:
    """The groups of ill-conditioned eigenvalues that lie within one another's error.

    `overlaps` are those of the left and right eigenvectors: the reciprocal condition numbers.
    """
    (ill,) = np.nonzero(overlaps < 1 / ILL)
    if not len(ill):
        return
    errors = noise / np.maximum(overlaps[ill], ILL * noise)
    linked = np.abs(np.subtract.outer(values[ill], values[ill])) <= np.minimum.outer(errors, errors)
    for group in _components(linked, "weak"):
        offsets = values[ill[group]] - values[ill[group]].mean()
        # The squares add up to the trace of the square of a nilpotent matrix, but for the noise.
        if len(group) > 1 and abs((offsets**2).sum()) <= ILL * noise:
            yield ill[group]


def _components(linked: np.ndarray, connection: str) -> list[np.ndarray]:
    from scipy.sparse.csgraph import connected_components  # slow to import

    _, labels = connected_components(sparse.csr_array(linked), connection=connection)
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])

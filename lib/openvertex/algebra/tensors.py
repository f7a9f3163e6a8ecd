"""Matrices on tensor products, in `np.kron` order, for NumPy and SymPy alike.

Sites count from 0, and `dims` lists the dimension of each.
"""

from collections.abc import Sequence
from math import prod
from typing import Any, TypeAlias

import numpy as np

from openvertex.algebra.functions import Scalar, is_precise, is_sympy

#: A NumPy array or a SymPy matrix.
Matrix: TypeAlias = Any


def matrix(rows: Sequence[Sequence[Scalar]]) -> Matrix:
    """A matrix of the kind that its entries call for.

    Args:
        rows: The entries, row by row.

    Returns:
        A SymPy matrix if any entry is SymPy's, else an array: real if every entry is real.

    >>> ov.formulas.matrix([[1, 0j]])
    array([[1., 0.]])
    """
    entries = [entry for row in rows for entry in row]
    if any(map(is_sympy, entries)):
        import sympy

        return sympy.Matrix(rows)
    if any(map(is_precise, entries)):
        return np.fromiter(entries, dtype=object).reshape(len(rows), -1)
    return real_if_real(np.array(rows, dtype=complex))


def real_if_real(array: np.ndarray) -> np.ndarray:
    """The array, with a real type if it has no imaginary part."""
    return array if np.isrealobj(array) or array.imag.any() else array.real.copy()


def diagonal(*entries: Scalar) -> list[list[Scalar]]:
    """The rows of a diagonal matrix."""
    return [[x if i == j else 0 for j in range(len(entries))] for i, x in enumerate(entries)]


def _like(op: Matrix, array: np.ndarray) -> Matrix:
    return matrix(array.tolist()) if is_sympy(op) else array


def permutation(n: int) -> np.ndarray:
    """The exchange operator P(f ⊗ g) = g ⊗ f of (2.6).

    Args:
        n: The number of states on an edge.

    Returns:
        The n² × n² array, with integer entries.

    >>> ov.formulas.permutation(2).argmax(axis=1)
    array([0, 2, 1, 3])
    """
    return np.eye(n * n, dtype=int).reshape(n, n, n * n).swapaxes(0, 1).reshape(n * n, n * n)


def embed(op: Matrix, sites: Sequence[int], dims: Sequence[int]) -> Matrix:
    """An operator on some sites, times the identity on the others, such as R₁₃ in (2.1).

    Args:
        op: A NumPy array or a SymPy matrix.
        sites: Where it acts, in its own order, counted from 0.
        dims: The dimension of every site, in `np.kron` order.

    Returns:
        A matrix of the same kind.

    >>> ov.formulas.embed(np.diag([1, 5]), [1], [2, 2]).diagonal()
    array([1, 5, 1, 5])
    """
    array = np.array(op)
    order = [*sites, *(site for site in range(len(dims)) if site not in sites)]
    # Move labels about instead of entries, so that no symbolic arithmetic is done.
    labels = np.arange(1, array.size + 1).reshape(array.shape)
    labels = np.kron(labels, np.eye(prod(dims) // len(array), dtype=int))
    axes = np.argsort(order)
    labels = labels.reshape([dims[site] for site in order] * 2).transpose(*axes, *axes + len(dims))
    return _like(op, np.append(0, array)[labels.reshape(prod(dims), -1)])


def partial_transpose(op: Matrix, site: int, dims: Sequence[int]) -> Matrix:
    """The transpose in one space alone, as in (2.9).

    Args:
        op: A NumPy array or a SymPy matrix.
        site: That space, counted from 0.
        dims: The dimension of every site, in `np.kron` order.

    Returns:
        A matrix of the same kind.

    >>> ov.formulas.partial_transpose(ov.formulas.permutation(2), 0, [2, 2])[0]
    array([1, 0, 0, 1])
    """
    tensor = np.array(op).reshape(*dims, *dims)
    return _like(op, tensor.swapaxes(site, site + len(dims)).reshape(op.shape))


def partial_trace(op: Matrix, site: int, dims: Sequence[int]) -> Matrix:
    """The trace over one space alone, as in (2.16).

    Args:
        op: A NumPy array or a SymPy matrix.
        site: That space, counted from 0.
        dims: The dimension of every site, in `np.kron` order.

    Returns:
        A matrix of the same kind.

    >>> ov.formulas.partial_trace(ov.formulas.permutation(2), 0, [2, 2]).tolist()
    [[1, 0], [0, 1]]
    """
    traced = np.array(op).reshape(*dims, *dims).trace(axis1=site, axis2=site + len(dims))
    return _like(op, np.reshape(traced, (prod(dims) // dims[site], -1)))


def inverse(op: Matrix) -> Matrix:
    """The inverse matrix.

    Args:
        op: A NumPy array or a SymPy matrix.

    Returns:
        A matrix of the same kind.

    >>> ov.formulas.inverse(sp.Matrix([[2]]))
    Matrix([[1/2]])
    """
    if is_sympy(op):
        return op.inv(method="LU")
    if op.dtype != object:
        return np.linalg.inv(op)
    from flint import acb_mat

    return np.array(acb_mat(op.tolist()).inv().tolist(), dtype=object)

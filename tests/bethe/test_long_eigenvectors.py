"""Long arithmetic in BLAS, and the eigenvectors that it refines, against FLINT."""

from functools import partial

import numpy as np
import openvertex as ov
import pytest
from flint import acb, arb
from openvertex.algebra.precise import lift, precision, times
from openvertex.bethe.narrow.commuting import LongMatrix
from openvertex.bethe.narrow.digits import BASE, from_digits, product, rounded, to_digits
from openvertex.bethe.narrow.eigenvectors import Clusters


def long_random(shape, seed):
    """Entries below 1, with all their digits in use."""
    parts = np.random.default_rng(seed).uniform(-1, 1, (*shape, 2))
    return lift(lift(parts @ [1, 1j]) / acb.pi())


def size(values):
    return max(abs(x).mid() for x in values.flat)


@pytest.mark.parametrize("inner", [3, 5000])
def test_product(inner):
    with precision(400):
        a, b = long_random((2, inner), 0) * BASE, long_random((inner, 2), 1) * BASE
        found = from_digits(product(to_digits(a, 12), to_digits(b, 12), 12))
        assert size(found * BASE - times(a, b)) < BASE**-9


@pytest.mark.parametrize(
    ("wall", "width", "sector"),
    [
        (ov.SixVertex(0.4).boundary(0.7), 7, 3),
        (ov.SixVertex(0.4).boundary(0.7, 0.3, 0.5), 4, None),
        (ov.SixVertex(0.5j * np.pi).boundary(np.inf), 12, 1),
        (ov.A21(0.3).boundary(0.7, 2), 5, (3, 1)),
        (ov.IzerginKorepin(0.3).boundary(1), 3, 3),
    ],
)
def test_the_two_halves_give_the_transfer_matrix_of_the_gates(wall, width, sector):
    t = ov.Strip(wall.model, width, wall).sklyanin(0.2 + 0.3j, np.arange(width) / 7, sector)
    vectors = np.random.default_rng(0).integers(-(2**19), 2**19, (1, t.shape[0], 3)).astype(complex)
    with precision(400):
        matrix = LongMatrix(t.source.chain(), acb(0.2, 0.3), t.states().astype(int), 6)
    scale = np.linalg.norm(matrix.rounded()) / np.linalg.norm(t.toarray())
    dense = scale * t.toarray()
    image = dense @ vectors[0] / BASE
    assert abs(matrix.rounded() - dense).max() < 1e-13 * abs(dense).max()
    assert abs(rounded(matrix.apply(vectors, 6)) - image).max() < 1e-13 * abs(image).max()


@pytest.mark.parametrize(
    ("gap", "cell"), [(1, 1), (2.0**-100, 1), (2.0**-100, 2), (2.0**-60, 4), (2.0**-25, 2)]
)
def test_eigenvectors_of_nearly_degenerate_levels_and_jordan_cells(gap, cell):
    with precision(1200):
        values = lift(np.arange(20) // 4 + 1) + lift(np.arange(20) % 4) * acb(0, gap)
        triangle = lift(np.diag(values) + np.diag(np.arange(1, 20) % cell > 0, 1).astype(int))
        turn = np.outer(*long_random((2, 20), 2))
        one = lift(np.eye(20))
        matrix = times(times(one + turn, triangle), one - turn / (1 + turn.trace())) * 2**14
        digits, found = to_digits(matrix, 30), []
        clusters, apply = Clusters(rounded(digits)), partial(product, digits)
        for _, basis, mixing in clusters.refined(apply, 30, list(range(20))):
            vectors = times(from_digits(basis), mixing)
            for vector, image in zip(vectors.T, times(matrix, vectors).T, strict=True):
                found.append(image.sum() / vector.sum())
                assert size(image - found[-1] * vector) < arb(2) ** -500 * size(vector)
        nearest = [min(abs(x / 2**14 - value).mid() for x in found) for value in values]
        assert len(found) == 20
        assert max(nearest) < gap * 1e-20

"""Eigenvalues against planted spectra and dense solvers, on the cases that mislead iterations."""

import numpy as np
import openvertex as ov
import pytest
from openvertex.engine import krylov, spectrum
from openvertex.engine.arithmetic import Stored
from openvertex.engine.operator import Operator
from openvertex.engine.order import ordering
from scipy import sparse
from scipy.optimize import linear_sum_assignment

SIZE = 400


def planted(first, rest, hermitian=False):
    """A full matrix whose eigenvalues are `first`, and others spread over the interval `rest`."""
    values = np.concatenate([first, np.linspace(*rest, SIZE - len(first))])
    frame = np.eye(SIZE) + np.random.default_rng(0).normal(size=(SIZE, SIZE)) / 40
    frame = np.linalg.qr(frame)[0] if hermitian else frame
    return frame * values @ np.linalg.inv(frame)


@pytest.fixture
def no_fallback(monkeypatch):
    """A failure of the iteration must show, not be mended by the dense solver."""
    monkeypatch.setattr(spectrum, "_DENSE_FALLBACK", 0)


def strip_of(model, width, *boundary):
    return ov.Strip(model, width, model.boundary(*boundary), model.boundary(*boundary))


def assert_eigenpairs(operator, values, vectors, tolerance=1e-10):
    assert np.abs(operator @ vectors - vectors * values).max() <= tolerance * np.abs(values).max()
    assert np.linalg.norm(vectors, axis=0) == pytest.approx(1)
    assert np.linalg.svd(vectors, compute_uv=False)[-1] > 1e-4


def test_the_order_of_ties_does_not_depend_on_rounding():
    values = np.array([1, -2 - 1e-15, 2j + 1e-15j, -2j, 2, 0])
    assert list(ordering(values, lowest=False)) == [4, 3, 2, 1, 0, 5]
    values = np.array([1j - 1e-15, -1j, -3, 2])
    assert list(ordering(values, lowest=True)) == [2, 1, 0, 3]
    assert list(ordering(np.array([1e-30, 1, 2e-30]), lowest=False)) == [1, 2, 0]


@pytest.mark.parametrize(
    ("first", "rest", "lowest", "hermitian"),
    [
        ([3, 3, 3, -3, 2, 2], (-1, 1), False, False),
        ([3, 3, 3, -3, 2, 2], (-1, 1), False, True),
        ([2, -2j, 2j, -2, 1.5j, 1.5j], (-1, 1j), False, False),
        ([-1.001, 1, 0.999, 0.998, 0.997, 0.996], (0, 0.9), False, False),
        ([1, 1 - 1e-7, 0.8, 0.8 - 1e-9, 0.7, 0.7], (0, 0.5), False, False),
        ([1, 0.1, 1e-2, 1e-3, 1e-4, 1e-4], (0, 1e-5), False, False),
        ([5, 4, 0, 0, 0, 0], (0, 0), False, True),
        ([0, 0, 0, 1, 1, 2], (3, 9), True, True),
        ([-1, -1 + 1e-7, 0, 0, 0, 1], (2, 9), True, True),
        ([-1 - 1j, -1 + 1j, 0, 0, 1 + 5j, 1 + 5j], (2, 9 + 3j), True, False),
        ([1, 1, 1, 1, 1, 1], (1, 2), True, True),
    ],
)
def test_iteration_finds_a_planted_spectrum(first, rest, lowest, hermitian, no_fallback):
    operator = Operator(Stored(planted(first, rest, hermitian)), lowest=lowest)
    for k in 1, 2, 3, 6:
        assert operator.eigenvalues(k) == pytest.approx(first[:k], abs=1e-11)
    assert_eigenpairs(operator, *operator.eigenpairs(6))


def test_a_real_operator_gives_degenerate_conjugate_pairs(no_fallback):
    turn = np.array([[1.0, -2], [2, 1]])
    matrix = sparse.block_diag([turn, sparse.diags_array(np.linspace(-2, 2, SIZE)), turn], "csr")
    for k in range(1, 5):
        values, vectors = Operator(Stored(matrix)).eigenpairs(k)
        assert np.abs(values - 1) == pytest.approx([2] * k) and values.real == pytest.approx(1)
        assert_eigenpairs(matrix, values, vectors)
    assert values.sum() == pytest.approx(4)


@pytest.mark.parametrize("factor", [1e-250, 1e250])
def test_iteration_is_not_upset_by_the_scale(factor, no_fallback):
    values = Operator(Stored(factor * planted([3, -2], (-1, 1)))).eigenvalues(2)
    assert values / factor == pytest.approx([3, -2], rel=1e-11)


@pytest.mark.parametrize("lowest", [False, True])
@pytest.mark.parametrize("value", [0.0, -2.0, 1j])
def test_multiples_of_the_identity(value, lowest, no_fallback):
    operator = Operator(Stored(value * sparse.eye_array(SIZE, format="csr")), lowest=lowest)
    for k in 1, 5, SIZE:
        assert operator.eigenvalues(k) == pytest.approx([value] * k, abs=1e-14)


def test_transfer_at_zero_is_the_identity(no_fallback):
    t = strip_of(ov.IzerginKorepin(0.3), 8, 1).transfer(0, sector=8)
    values, vectors = t.eigenpairs(4)
    assert values == pytest.approx([1] * 4, abs=1e-13)
    assert_eigenpairs(t, values, vectors)


@pytest.mark.parametrize("lowest", [False, True])
@pytest.mark.parametrize("cells", [[2], [3], [4], [2, 2, 1], [3, 1]], ids=str)
def test_a_jordan_cell_keeps_its_digits(cells, lowest, no_fallback):
    count, size = sum(cells), 260
    form = np.diag(np.append([-2.0] * count, np.linspace(-1, 1, size - count)))
    for j in set(range(1, count)) - set(np.cumsum(cells)):
        form[j - 1, j] = 1
    frame = np.linalg.qr(np.random.default_rng(0).normal(size=form.shape))[0]
    operator = Operator(Stored(frame @ form @ frame.T), lowest=lowest)
    for k in 1, count, size:
        values, vectors = operator.eigenpairs(k)
        assert values[:count] == pytest.approx([-2] * min(k, count), abs=1e-10)
        assert np.abs(operator @ vectors - vectors * values).max() < 1e-9
    assert np.linalg.matrix_rank(vectors[:, :count], tol=1e-3) == len(cells)


@pytest.mark.parametrize(("coupling", "gap"), [(0, 1e-12), (1e-6, 1e-9), (1, 1e-5)])
def test_close_eigenvalues_that_rounding_can_tell_apart_stay_apart(coupling, gap):
    form = np.array([[1 + gap, coupling, 0], [0, 1, 0], [0, 0, 0.5j]])
    frame = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    first, second = Operator(Stored(frame @ form @ frame.T)).eigenvalues(2)
    assert abs(first - second) == pytest.approx(gap, rel=1e-2, abs=0)


def test_an_upright_spectrum_is_ordered_by_imaginary_part():
    assert list(ordering(np.array([3j - 1e-3, 3j + 1e-3, -2j, 1j]), lowest=True))[:2] == [2, 3]
    # The foot is off the centre line, or the spectrum is wider than it is tall.
    assert list(ordering(np.array([3j - 1e-3, -2j, 1j]), lowest=True)) == [0, 1, 2]
    assert list(ordering(np.array([3, -3, -1j, 1j]), lowest=True)) == [1, 2, 3, 0]


@pytest.mark.parametrize(
    ("lam", "width", "energy"), [(0.2j * np.pi, 4, -1.4372672850j), (0.3j, 10, -2.6463064245j)]
)
def test_the_ground_state_of_i_times_a_chain(lam, width, energy):
    H = strip_of(ov.ZamolodchikovFateev(lam), width, np.inf).hamiltonian(width)
    assert H.eigenvalues(1)[0] == pytest.approx(energy, abs=1e-10)


@pytest.mark.parametrize(
    ("model", "width", "sector", "wall"),
    [
        (ov.ZamolodchikovFateev(0.2j * np.pi), 7, 6, np.inf),
        (ov.SixVertex(0.5j * np.pi - 1e-3j), 11, 5, np.inf),
        (ov.SixVertex(1j * np.pi / 3), 11, 5, np.inf),
        (ov.IzerginKorepin(0.125j * np.pi), 7, 7, 0),
    ],
)
def test_iteration_agrees_with_the_dense_solver_at_roots_of_unity(
    model, width, sector, wall, no_fallback
):
    H = strip_of(model, width, wall).hamiltonian(sector)
    every = H.eigenvalues()
    for k in 1, 4:
        assert H.eigenvalues(k) == pytest.approx(every[:k], abs=1e-9)


def test_the_eigenvectors_of_a_normal_operator_are_orthonormal(no_fallback):
    unitary = strip_of(ov.SixVertex(0.5j * np.pi), 8, 0.5j * np.pi).transfer(0.3, 4)
    normal = Operator(Stored(planted([3j, 3j, 3j, 2, 2 + 1e-9j], (-1, 1j), hermitian=True)))
    for operator, k in (unitary, 70), (normal, 5), (normal, SIZE):
        values, vectors = operator.eigenpairs(k)
        assert_eigenpairs(operator, values, vectors)
        assert np.abs(vectors.conj().T @ vectors - np.eye(k)).max() < 1e-12


def test_every_k_up_to_the_dimension(monkeypatch):
    monkeypatch.setattr(spectrum, "_ALWAYS_DENSE", 0)
    strip = strip_of(ov.SixVertex(0.4 + 0.3j), 6, -np.inf)
    for operator in strip.transfer(0.3 - 0.1j), strip.hamiltonian():
        every = np.linalg.eigvals(operator.toarray())
        every = every[np.argsort(every.real if operator.lowest else -np.abs(every))]
        for k in range(1, 65):
            assert operator.eigenvalues(k) == pytest.approx(every[:k], rel=1e-10)


@pytest.mark.parametrize(
    ("strip", "u", "sector"),
    [
        (strip_of(ov.SixVertex(0.4), 9, -np.inf), 0.3, None),  # quantum-group multiplets
        (strip_of(ov.SixVertex(0.9j), 11, -np.inf), -0.4j, 5),  # real spectrum, not Hermitian
        (strip_of(ov.SixVertex(0.4 + 0.2j), 11, 0.7 - 0.4j), 0.3 + 0.2j, 4),
        (strip_of(ov.ZamolodchikovFateev(0.3), 7, 1.1), -0.2, 7),
        (strip_of(ov.ZamolodchikovFateev(0.3j), 7, 1.1j), -0.2j, 5),  # H is anti-Hermitian
        (strip_of(ov.A21(0.5), 8, 0.8, 2), -0.2, (5, 2)),
        (strip_of(ov.IzerginKorepin(0.3), 7, 0), 0.9, 7),
        (strip_of(ov.IzerginKorepin(0.2 + 0.3j), 7, 1), 0.4 - 0.3j, 6),
    ],
)
def test_iteration_agrees_with_the_dense_solver_on_strips(strip, u, sector, no_fallback):
    for t in strip.transfer(u, sector), strip.sklyanin(u, None, sector), strip.hamiltonian(sector):
        every = t.eigenvalues()
        assert t.eigenvalues(1) == pytest.approx(every[:1], rel=1e-10, abs=0)
        values, vectors = t.eigenpairs(5)
        assert values == pytest.approx(every[:5], rel=1e-10, abs=0)
        assert_eigenpairs(t, values, vectors)


def test_dense_eigenpairs_of_all_sectors_at_once():
    t = strip_of(ov.A21(0.4 + 0.2j), 4, 0.7, 2).transfer(0.3)
    values, vectors = t.eigenpairs()
    assert_eigenpairs(t, values, vectors)
    distance = np.abs(np.subtract.outer(values, np.linalg.eigvals(t.toarray())))
    assert distance[linear_sum_assignment(distance)].max() < 1e-11


def test_the_leading_vector_of_positive_weights_is_real_and_positive():
    _, vectors = strip_of(ov.SixVertex(0.4), 12, 1.0).transfer(0.3, 6).eigenpairs(1)
    assert vectors.dtype == np.float64 and (vectors > 0).all()


def test_a_unitary_operator_falls_back_to_the_dense_solver_or_raises(monkeypatch):
    monkeypatch.setattr(krylov, "MOST_STEPS", 100)
    t = strip_of(ov.SixVertex(0.6), 11, 0.8).transfer(0.9j, 4)
    assert np.abs(t.eigenvalues()) == pytest.approx(1)
    assert t.eigenvalues(3) == pytest.approx(t.eigenvalues()[:3])
    monkeypatch.setattr(spectrum, "_DENSE_FALLBACK", 0)
    with pytest.raises(RuntimeError, match="did not converge.*same modulus"):
        t.eigenvalues(3)


def test_an_isolated_eigenvalue_is_not_taken_for_the_lowest(monkeypatch):
    """This spectrum is long and thin, and its lowest real part lies on the crowded long side."""
    monkeypatch.setattr(krylov, "MOST_STEPS", 400)
    model = ov.ZamolodchikovFateev(-0.21481874j)
    H = ov.Strip(model, 7, model.boundary(-np.inf), model.boundary(-0.79j)).hamiltonian(6)
    assert H.eigenvalues(1) == pytest.approx(H.eigenvalues()[:1])


def test_a_result_that_the_operator_does_not_bear_out_is_refused(monkeypatch, no_fallback):
    search = krylov._Space.search

    def spoiled(space):
        more = search(space)
        space.matrix[0, 0] *= 1 + 1e-8
        return more

    monkeypatch.setattr(krylov._Space, "search", spoiled)
    with pytest.raises(RuntimeError, match="did not converge"):
        Operator(Stored(planted([3], (-1, 1)))).eigenvalues(1)

"""The Lanczos iteration: its start, its stopping rule, and its steps in single precision."""

import numpy as np
import openvertex as ov
import pytest
from openvertex.engine import gates, krylov, lanczos, spectrum
from openvertex.engine.action import single_precision
from openvertex.engine.basis import Basis
from openvertex.engine.kernels import Gate
from openvertex.engine.operator import Operator
from scipy.linalg import eigh_tridiagonal


@pytest.fixture(autouse=True)
def as_if_long(monkeypatch):
    """Treat short vectors as long ones, and let no dense solver mend a failure."""
    monkeypatch.setattr(gates, "_LONG", 0)
    monkeypatch.setattr(spectrum, "_DENSE_FALLBACK", 0)


@pytest.fixture
def steps(monkeypatch):
    """For each step taken: its iteration, its number, and its unit vector in double precision."""
    taken, step = [], lanczos._Iteration.step

    def recorded(run):
        number = len(run.diagonal)
        vector = run.pair[number % 2].astype(run.action.dtype) / run.norms[number % 2]
        taken.append((run, number, vector))
        step(run)

    monkeypatch.setattr(lanczos._Iteration, "step", recorded)
    return taken


def in_single(steps):
    return [run.pair.dtype != run.action.dtype for run, _, _ in steps]


def strip_of(model, width, *boundary):
    return ov.Strip(model, width, model.boundary(*boundary), model.boundary(*boundary))


def chain_of(bonds):
    terms = [Gate(bond, range(i, i + 2)) for i, bond in enumerate(bonds)]
    width = len(bonds) + 1
    basis = Basis(((0,), (1,)), width, (width // 2,))
    return Operator(gates.Sum(basis, terms.copy), None, lowest=True)


HOP = np.eye(4)[[0, 2, 1, 3]] - np.diag([1, 0, 0, 1])


def test_free_xxz_chain_matches_quspin(monkeypatch):
    """QuSpin 1.0.1 gives this energy for Σ (SˣSˣ + SʸSʸ + ½ SᶻSᶻ) on 20 sites."""
    monkeypatch.delattr(krylov, "invariant_subspace")  # Lanczos must do it
    H = strip_of(ov.SixVertex(1j * np.pi / 3), 20, 0.5j * np.pi).hamiltonian
    # The state with all arrows up, whose energy is 19/8 there, fixes the constant.
    energy = (H(10).eigenvalues(1) - H(0).eigenvalues()) / 2 + 19 / 8
    assert energy.dtype == np.float64 and energy[0] == pytest.approx(-7.33365443085, abs=1e-10)


@pytest.mark.parametrize("long", [0, np.inf])
def test_lanczos_resolves_the_nearly_degenerate_ground_states_of_an_antiferromagnet(
    long, monkeypatch
):
    monkeypatch.setattr(gates, "_LONG", long)
    H = strip_of(ov.SixVertex(3.5), 12, 0.5j * np.pi).hamiltonian(6)
    first, second = H.eigenvalues()[:2]
    assert 1e-9 < second - first < 1e-4
    assert H.eigenvalues(1)[0] == pytest.approx(first, abs=1e-11)


@pytest.mark.parametrize(
    "H",
    [
        ov.xxz_chain(12, 16.5, sector=6),  # two ground states, 1e-6 apart
        ov.xxz_chain(10, -1.001, 1e-7),  # two polarised states, in different sectors
        ov.xxz_chain(10, -3, 1.4, -1.5),  # a domain wall nearly ties with them
        ov.xxz_chain(12, 0.5, 1e6, sector=5),
        ov.xxz_chain(600, 1, 2, sector=1),  # uncapped, so many gates would underflow
        ov.Strip(m := ov.SixVertex(0.5), 9, m.boundary(0.7, 0.3j, -0.3j)).hamiltonian(),
    ],
)
def test_a_cooled_start_loses_no_ground_state(H):
    assert H.action.is_hermitian
    lowest = np.linalg.eigvalsh(H.toarray())[0]
    assert H.eigenvalues(1)[0] == pytest.approx(lowest, rel=1e-12)


@pytest.mark.parametrize("delta", [-3, -1, -0.5, 0, 1, 2.5])
@pytest.mark.parametrize("fields", [(0, 0), (0.7, -0.7), (-2, 0.3)])
@pytest.mark.parametrize(("width", "sector"), [(9, None), (10, 5), (11, 5), (12, 6), (13, 3)])
def test_a_start_with_marshalls_signs_loses_no_ground_state(delta, fields, width, sector):
    H = ov.xxz_chain(width, delta, *fields, sector=sector)
    lowest = np.linalg.eigvalsh(H.toarray())[0]
    assert H.eigenvalues(1)[0] == pytest.approx(lowest, rel=1e-12)


def test_a_start_that_is_the_ground_state_with_energy_zero(monkeypatch):
    """The first residual is then rounding, and so is the energy that it is compared with."""
    monkeypatch.setattr(krylov, "MOST_STEPS", 5)
    bond = 0.3 * (np.eye(4) - np.eye(4)[[0, 2, 1, 3]])
    assert chain_of([bond] * 11).eigenvalues(1)[0] == pytest.approx(0, abs=1e-13)


@pytest.mark.parametrize(
    ("H", "overlap"),
    [
        (ov.xxz_chain(14, 0.5, sector=7), 0.99),
        (ov.Strip(z := ov.ZamolodchikovFateev(0.3), 7, *[z.boundary(1.0)] * 2).hamiltonian(7), 0.9),
    ],
)
def test_the_start_is_close_to_the_ground_state(H, overlap):
    start = H.action.start()[:, 0]
    assert abs(H.eigenpairs(1)[1][:, 0] @ start) > overlap * np.linalg.norm(start)


def test_a_chain_with_no_sign_rule_starts_at_random():
    """Its hops have both signs."""
    H = chain_of([(-1.0) ** i * HOP for i in range(11)])
    assert H.action._ground_signs() is None
    assert H.eigenvalues(1)[0] == pytest.approx(np.linalg.eigvalsh(H.toarray())[0], rel=1e-12)


@pytest.mark.parametrize(
    "basis",
    [
        Basis(((0,), (1,)), 5),
        Basis(((0,), (1,)), 7, (2,)),
        Basis(((0,), (1,), (2,)), 5, (4,)),
        Basis(((0, 0), (1, 0), (1, 1)), 5, (3, 1)),
    ],
)
def test_a_product_state_has_the_product_of_its_factors_in_each_entry(basis):
    factors = np.random.default_rng(0).normal(size=(basis.width, len(basis.charges)))
    expected = factors[range(basis.width), basis.states()].prod(axis=1)
    assert basis.product_state(factors) == pytest.approx(expected, rel=1e-14)


def test_lanczos_raises_rather_than_return_its_last_guess(monkeypatch):
    monkeypatch.setattr(krylov, "MOST_STEPS", 5)
    with pytest.raises(RuntimeError, match="did not converge"):
        strip_of(ov.SixVertex(0.6), 12, 0.8).hamiltonian(6).eigenvalues(1)


def test_the_start_of_a_symmetric_chain_is_symmetric():
    H = ov.xxz_chain(12, 0.5, 0.3, 0.3, sector=6)
    start, states = H.action.start()[:, 0], H.action.basis.states()
    mirrored = np.lexsort(states.T)
    assert (states[mirrored] == states[:, ::-1]).all()
    assert start[mirrored] == pytest.approx(start, rel=1e-12, abs=0)


CHAINS = {
    "critical": lambda: ov.xxz_chain(12, 0.5, sector=6),
    "gapped": lambda: ov.xxz_chain(11, 2, 1.5, -0.4, sector=5),
    "two close levels": lambda: ov.xxz_chain(12, 16.5, 1e-6, sector=6),  # the field mixes them
    "a narrow band far from zero": lambda: ov.xxz_chain(10, -1, 300),
    "many windows": lambda: ov.xxz_chain(300, 1, 2, sector=1),
    "three states": lambda: strip_of(ov.ZamolodchikovFateev(0.3), 7, 1.0).hamiltonian(7),
    "complex": lambda: strip_of(ov.SixVertex(0.5), 9, 0.7, 0.3j, -0.3j).hamiltonian(),
    "a large constant": lambda: chain_of([HOP + 1000.1 * np.eye(4)] * 11),
}


@pytest.mark.parametrize("name", CHAINS)
def test_an_application_in_single_precision_is_within_its_stated_error(name):
    action = CHAINS[name]().action
    vector = action.start() / np.linalg.norm(action.start())
    image = action.apply(vector.astype(single_precision(action.dtype)))
    assert image.dtype.itemsize == action.dtype.itemsize // 2
    assert 0 < np.linalg.norm(image - action.apply(vector)) < action.single_error < np.inf


def assert_converges(H, tolerance, steps):
    """Rebuild the state from the vectors of the steps, and apply H to it in double precision."""
    steps.clear()
    energy = H.eigenvalues(1, tolerance=tolerance)[0]
    run = steps[-1][0]
    kept = list({step[1]: step for step in steps}.values())[: len(run.diagonal)]
    weights = eigh_tridiagonal(run.diagonal, run.beside[:-1])[1][:, 0]
    state = weights @ [vector for _, _, vector in kept]
    allowed = tolerance * max(abs(energy), *run.beside[:2])
    assert np.linalg.norm(H @ state - energy * state) <= allowed * np.linalg.norm(state)
    rounded = np.abs(weights[in_single(kept)]).sum()
    assert rounded <= 0.1
    assert run.beside[-1] * abs(weights[-1]) + rounded * H.action.single_error <= allowed
    return energy, allowed


@pytest.mark.parametrize("name", CHAINS)
def test_the_true_residual_meets_the_tolerance(name, steps):
    H = CHAINS[name]()
    lowest = np.linalg.eigvalsh(H.toarray())[0]
    for tolerance in 1e-5, 1e-6, 1e-9, 1e-12:
        energy, allowed = assert_converges(H, tolerance, steps)
        assert energy == pytest.approx(lowest, abs=allowed)


@pytest.mark.parametrize("name", ["critical", "gapped", "three states", "complex"])
def test_a_step_that_meets_the_tolerance_only_without_its_rounding_is_not_the_last(name, steps):
    H = CHAINS[name]()
    _, allowed = assert_converges(H, 1e-9, steps)
    run, taken = steps[-1][0], len(steps)
    residual = run.beside[-1] * run.lowest()[1][-1]
    assert_converges(H, 1e-9 * 1.0001 * residual / allowed, steps)
    assert len(steps) == taken + 1


def test_the_tolerance_is_met_even_if_the_errors_of_all_the_steps_add_up(steps, monkeypatch):
    """Each rounded step errs by all that it may, along a state that the start has none of."""
    H, apply = CHAINS["critical"](), gates.Sum.apply
    odd = np.linalg.eigh(H.toarray())[1][:, [1]]

    def biased(action, vectors, transpose=False):
        image = apply(action, vectors, transpose)
        if vectors.dtype != action.dtype:
            image += (-1) ** len(steps) * 0.9e-4 * np.linalg.norm(vectors) * odd
        return image

    monkeypatch.setattr(gates.Sum, "single_error", 1e-4)
    monkeypatch.setattr(gates.Sum, "apply", biased)
    for tolerance in np.geomspace(1e-9, 1e-6, 60):
        assert_converges(H, tolerance, steps)
        assert any(in_single(steps))


@pytest.mark.parametrize("name", ["critical", "gapped", "three states", "complex"])
def test_late_steps_are_in_single_precision_and_none_is_repeated(name, steps):
    CHAINS[name]().eigenvalues(1, tolerance=1e-9)
    single = in_single(steps)
    assert single == sorted(single) and single[-1] and not single[0]


def test_steps_are_repeated_in_double_precision_when_a_close_level_appears(steps, monkeypatch):
    energy = CHAINS["two close levels"]().eigenvalues(1, tolerance=1e-9)
    assert any(in_single(steps)) and not in_single(steps)[-1]
    monkeypatch.setattr(gates.Sum, "single_error", np.inf)
    assert CHAINS["two close levels"]().eigenvalues(1, tolerance=1e-9) == energy


def test_repeated_steps_do_not_count_towards_the_limit(steps, monkeypatch):
    energy = CHAINS["two close levels"]().eigenvalues(1, tolerance=1e-9)
    monkeypatch.setattr(krylov, "MOST_STEPS", len(steps[-1][0].diagonal))
    assert len(steps) > krylov.MOST_STEPS
    assert CHAINS["two close levels"]().eigenvalues(1, tolerance=1e-9) == energy


@pytest.mark.parametrize("scale", [1e-40, 1e-20, 2e-7, 5e4, 1e20, 1e40])
def test_the_energy_scales_with_the_chain_beyond_the_range_of_single_precision(scale):
    free_fermions = -2 * np.cos(np.pi * np.arange(1, 7) / 13).sum()
    energy = chain_of([scale * HOP] * 11).eigenvalues(1)[0]
    assert energy / scale == pytest.approx(free_fermions, rel=1e-13)

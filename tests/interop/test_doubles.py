"""numpy arrays and the scipy operator, against the matrix in balls."""

import warnings
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb, arb_mat
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg
from scipy.sparse.linalg import LinearOperator, eigsh

import weilcore
from weilcore._base import limits

pytestmark = pytest.mark.filterwarnings("error")


def rounded(matrix):
    return np.array([[float(x) for x in row] for row in matrix.tolist()])


def test_a_matrix_that_doubles_resolve_gives_no_warning():
    m = weilcore.weil_matrix(6, cutoff=2)
    S = m.to_numpy()
    np.testing.assert_allclose(S, rounded(m.dense()), rtol=1e-15)
    assert (S == S.T).all() and (S[::-1, ::-1] == S).all()
    assert linalg.eigvalsh(S)[0] == pytest.approx(float(m.eigenvalues(1)[0]), rel=1e-10)


def test_scipy_solves_a_shallow_pencil():
    m = weilcore.weil_matrix(3, cutoff=2)
    pencil = m.pencil().to_numpy()
    mu = linalg.eigvalsh(pencil.K, pencil.G)[3:]
    np.testing.assert_allclose(mu, m.spectrum().to_numpy().mu, rtol=1e-10)


def test_entries_keep_their_digits_where_b_cancels():
    m = weilcore.WeilMatrix([5, 6, 7], [0, 1, 1 + Fraction(1, 10**12)], 1)
    assert m.to_numpy()[4, 3] == pytest.approx(1e-12, rel=1e-15, abs=0)


def test_the_warning_counts_the_lost_eigenvalues_and_points_at_the_caller():
    m = weilcore.weil_matrix(8, 8)
    noise = 17 * np.finfo(float).eps * abs(rounded(m.dense())).max()
    lost = sum(value < noise for value in m.eigenvalues(17))
    with pytest.warns(RuntimeWarning, match=f"S has {lost} singular values") as caught:
        m.to_numpy()
    assert lost > 1 and [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize(
    ("make", "doubt"),
    [
        (lambda: weilcore.weil_matrix(8, 8).pencil(), "G_plus has"),
        (lambda: weilcore.weil_matrix(8, 8).parity_blocks(), "singular values"),
        (lambda: weilcore.spectrum(13, 8), "mu_j - gamma_j is"),
        (lambda: arb("1e-1500"), "out of range"),
        (lambda: [arb(1), acb(1, "1e1500")], "out of range"),
        (lambda: arb_mat([[arb("1e1500")]]), "out of range"),
        (lambda: weilcore.WeilMatrix([1, "1e400"], [0, 1], 1), "out of range"),
        (lambda: weilcore.WeilMatrix([1, 1], [0, "1e308"], 1), "out of range"),
        (lambda: weilcore.WeilMatrix([1, 1], [0, 1], 1), "2 singular values"),
    ],
)
def test_each_kind_of_loss_gives_one_warning(make, doubt):
    value = make()
    with pytest.warns(RuntimeWarning, match=doubt) as caught:
        weilcore.to_numpy(value)
    assert len(caught) == 1


def test_a_shallow_spectrum_is_quiet():
    r = weilcore.spectrum(3, 2)
    doubles = r.to_numpy()
    assert doubles.mu.dtype == np.float64 and list(doubles.errors) == list(map(float, r.errors))
    assert doubles.lambda1 == float(r.lambda1)


@given(st.integers(1, 40), st.integers(0, 2**32))
def test_the_operator_is_the_matrix(N, seed):
    rng = np.random.default_rng(seed)
    m = weilcore.WeilMatrix(rng.normal(size=N + 1), [0, *rng.normal(size=N)], 1)
    operator, S = m.to_scipy(), rounded(m.dense())
    assert isinstance(operator, LinearOperator) and operator.shape == S.shape
    real = rng.normal(size=(2 * N + 1, 3))
    for x in (real, real[:, 0], real[:, 0] + 1j * real[:, 1], np.arange(2 * N + 1)):
        for product in (operator @ x, operator.T @ x, operator.H @ x):
            np.testing.assert_allclose(product, S @ x, atol=1e-12)


def test_arpack_finds_the_top_of_the_spectrum():
    m = weilcore.weil_matrix(30, cutoff=13, prec=64)
    with warnings.catch_warnings(action="ignore"):
        expected = linalg.eigvalsh(m.to_numpy())[-3:]
    found = eigsh(m.to_scipy(), 3, which="LA", v0=np.arange(61.0), return_eigenvectors=False)
    np.testing.assert_allclose(sorted(found), expected, rtol=1e-10)


def test_the_operator_at_a_hundred_thousand_frequencies(monkeypatch):
    N, rng = 10**5, np.random.default_rng(1)
    a, b = rng.normal(size=N + 1), np.append(0, rng.normal(size=N))
    m = weilcore.WeilMatrix(map(arb, a), map(arb, b), 1, prec=64)
    x, n = rng.normal(size=2 * N + 1), np.arange(-N, N + 1)
    product, odd = m.to_scipy() @ x, np.sign(n) * b[abs(n)]
    for row in (0, 12345, N, 2 * N):
        others = n != n[row]
        entries = (odd[row] - odd[others]) / (n[row] - n[others])
        assert product[row] == pytest.approx(a[abs(n[row])] * x[row] + entries @ x[others], 1e-11)
    monkeypatch.setattr(limits, "available_memory", lambda: 2**36)
    with pytest.raises(ValueError, match="GiB of memory"):
        m.to_numpy()

"""§3, §4 and §8: one zero's atom, as a matrix and as an operator."""

import pytest
from flint import arb, ctx
from zeroside import paper_formulas as paper
from zeroside.paper_formulas import assert_all_enclose, assert_encloses, mp, number

from weilcore.zeroside import Atom

L, N = 3, 3
POINTS = ["0.01", "5", "-14.13", "5+0.2i", "8-0.45i", "0.3i"]
at_each_point = pytest.mark.parametrize("z", POINTS)


@at_each_point
def test_the_matrix_and_its_gram_vectors(z):
    atom, w = Atom(z, L, N=N), number(z)
    assert_all_enclose(atom.matrix(), paper.atom(z, N, L))
    for vector, sign in zip(atom.vectors(), (1, -1), strict=True):
        top = mp.sqrt(2) * mp.sin(L * w / 2) / L
        assert_all_enclose(vector, [top / (w + sign * nu) for nu in paper.nodes(N, L)])


@pytest.mark.parametrize("n", range(-2, 4))
def test_the_removable_values(n):
    with ctx.workprec(300):
        plus, minus = Atom(2 * arb.pi() * n / L, L, N=N).vectors()
    expected = [(-1) ** (n % 2) / mp.sqrt(2) * (m == n) for m in range(-N, N + 1)]
    assert_all_enclose(minus, expected)
    assert_all_enclose(plus, expected[::-1])


@at_each_point
def test_the_difference_forms(z):
    G, K = Atom(z, L, N=N).difference_forms()
    C, H, nu = paper.difference_basis(N), paper.atom(z, N, L), paper.nodes(N, L)
    assert_all_enclose(G, C.T * H * C)
    assert_all_enclose(K, C.T * H * mp.diag(nu) * C)
    w, m, n = number(z), nu[0], nu[-2]
    common = 4 * mp.sin(L * w / 2) ** 2 * m * n / (L**2 * (w**2 - m**2) * (w**2 - n**2))
    assert_encloses(G[0, 2 * N - 2], common * (w**2 + m * n) / w**2)
    assert_encloses(K[0, 2 * N - 2], common * (m + n))


@at_each_point
def test_the_eigenvalues_at_finite_N(z):
    atom, H, w = Atom(z, L, N=N), paper.atom(z, N, L), number(z)
    nu, factor = paper.nodes(N, L), 4 * mp.sin(L * w / 2) ** 2 / L**2
    even = factor * sum(w**2 / (w**2 - n**2) ** 2 for n in nu)
    odd = factor * sum(n**2 / (w**2 - n**2) ** 2 for n in nu)
    assert_all_enclose(atom.eigenvalues(), [even, odd])
    reflection = mp.matrix(mp.eye(2 * N + 1).tolist()[::-1])
    for pair, sign in zip(atom.paired_eigenvalues(), (1, -1), strict=True):
        levels = paper.eigenvalues(H * (mp.eye(2 * N + 1) + sign * reflection))
        assert_all_enclose(pair, [levels[0], levels[-1]], 1e-35)


@at_each_point
def test_the_kernel_at_finite_N(z):
    x, y = number("0.7"), number("2.2")
    left, right = (mp.matrix([mp.expj(nu * t) for nu in paper.nodes(N, L)]) for t in (x, -y))
    expected = (left.T * paper.atom(z, N, L) * right)[0] / L
    assert_encloses(Atom(z, L, N=N).kernel("0.7", "2.2"), expected)


@at_each_point
def test_the_kernel_and_eigenvalues_at_infinite_N(z):
    atom, w, x, y = Atom(z, L), number(z), number("0.7"), number("2.2")

    def green(t):
        return L / (2 * w) * mp.cos(w * (mp.mpf(L) / 2 - t)) / mp.sin(L * w / 2)

    bracket = w**2 * green(x) * green(y) + mp.diff(green, x) * mp.diff(green, y)
    assert_encloses(atom.kernel("0.7", "2.2"), 4 * mp.sin(L * w / 2) ** 2 / L**3 * bracket)
    assert_all_enclose(atom.eigenvalues(), [(1 + s * mp.sinc(L * w)) / 2 for s in (1, -1)])


@pytest.mark.parametrize("z", ["5+0.2i", "8-0.45i"])
def test_the_paired_reduction_at_infinite_N(z):
    w = number(z)
    sine, factor = mp.sin(L * w / 2), 4 * mp.sin(L * w / 2) ** 2 / L**3
    for pair, sign, power in zip(Atom(z, L).paired_eigenvalues(), (1, -1), (2, 0), strict=True):
        sigma = mp.sinh(w.imag * L) / (2 * w.imag) + sign * mp.sin(w.real * L) / (2 * w.real)
        alpha = L**2 * sigma / (4 * abs(w) ** power * abs(sine) ** 2)
        beta_bar = L**2 * (w * L + sign * mp.sin(L * w)) / (8 * w ** (power + 1) * sine**2)
        a = factor * w**power
        r = mp.re(a * beta_bar)
        root = mp.sqrt(r**2 + abs(a) ** 2 * (alpha**2 - abs(beta_bar) ** 2))
        assert_all_enclose(pair, [r - root, r + root])
        assert pair[0] < 0 < pair[1]


@at_each_point
def test_finite_N_tends_to_infinite_N(z):
    def figures(size):
        atom = Atom(z, L, N=size, prec=64)
        even, odd = atom.paired_eigenvalues()
        values = [*atom.eigenvalues(), *even, *odd, atom.kernel(1, 2), *atom.eigenfunctions(1)]
        return mp.matrix(list(map(number, values)))

    assert mp.norm(figures(1000) - figures(None), mp.inf) < 3e-3


@pytest.mark.parametrize("z", ["5", "5+0.2i"])
@pytest.mark.parametrize("parity", [0, 1])
def test_the_eigenfunctions_by_quadrature(z, parity):
    """The trapezoidal rule is exact for these trigonometric polynomials."""
    atom, points = Atom(z, L, N=N), [f"{L * k}/16" for k in range(16)]
    values = [number(atom.eigenfunctions(y)[parity]) for y in points]
    image = mp.fdot([number(atom.kernel("0.7", y)) for y in points], values) * L / 16
    expected = number(atom.eigenvalues()[parity]) * number(atom.eigenfunctions("0.7")[parity])
    assert abs(image - expected) < 1e-60 < abs(expected)
    assert abs(mp.norm(values) ** 2 * L / 16 - 1) < 1e-60


def test_the_origin():
    assert_all_enclose(Atom(0, L).eigenvalues(), [1, 0])
    assert_all_enclose(Atom(0, L, N=0).matrix(), mp.ones(1))


def test_refusals():
    for call, message in [
        (Atom(5, L).matrix, "finite N"),
        (Atom(5, L, N=0).difference_forms, "N ≥ 1"),
        (lambda: Atom(5, L).kernel(4, 1), "x must be from 0 to L"),
        (Atom(5, L, N=10**6).matrix, "memory"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()

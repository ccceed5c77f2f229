"""Sectors of the form, and their truncations as dense matrices of doubles."""

import random
from fractions import Fraction

import numpy as np

import weilcore
from weilcore._base.length import Length
from weilcore._continuum.window import Sector, Window
from weilcore.lfunctions import _labels


def sector(odd, L=None, cutoff=None, lfunction=None, kind=Window):
    return Sector(kind(Length.parse(L, cutoff), _labels.parse(lfunction), 1), odd)


def checked_random_window(seed, N):
    """Its intervals, after they have been compared with the eigenvalues of S at N or more."""
    numbers = random.Random(seed)
    characters = ["dirichlet:3.2", "dirichlet:5.4", "dirichlet:8.3", "davenport-heilbronn"]
    lfunction = numbers.choice(characters) if seed % 2 else None
    asked = {"L": Fraction(numbers.randint(20, 230), 100), "lfunction": lfunction, "threads": 1}
    w = weilcore.continuum(**asked, tolerance=numbers.choice(["0.01", "0.03"]))
    matrix = weilcore.weil_matrix(max(N, w.modes), **asked, prec=w.precision)
    finite = *matrix.eigenvalues(2, "even", threads=1), *matrix.eigenvalues(1, "odd", threads=1)
    # The odd block of S has other modes than ours, and they converge more slowly.
    for ball, value, slack in zip((*w.even, *w.odd), finite, (1, 1, 1.05), strict=True):
        assert value.rel_accuracy_bits() > 30
        assert ball.lower() < value < ball.upper() * slack, (seed, w, value)
    return w


def floats(balls):
    return np.array(list(map(float, balls)))


def dense(generators, first, step, rows=None):
    """The first `rows` rows of the matrix of some pairs g, h and a diagonal."""
    *pairs, d = map(floats, generators)
    x, kept = (first + step * np.arange(len(d), dtype=float)) ** 2, slice(rows)
    numerators = sum(
        np.outer(h[kept], g) - np.outer(g[kept], h)
        for g, h in zip(pairs[::2], pairs[1::2], strict=True)
    )
    differences = x[kept, None] - x
    matrix = numerators / np.where(differences, differences, 1)
    np.fill_diagonal(matrix, d[kept])
    return matrix


def block(of, start, end):
    return dense(of.rows(start, end).generators(), of.root(start), of.step)


def least(matrix):
    return np.linalg.eigvalsh(matrix)[0]

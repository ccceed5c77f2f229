"""Sectors of the form, and their truncations as dense matrices of doubles."""

import numpy as np

from weilcore._base.length import Length
from weilcore._continuum.window import Sector, Window
from weilcore.lfunctions import _labels


def sector(odd, L=None, cutoff=None, lfunction=None, kind=Window):
    return Sector(kind(Length.parse(L, cutoff), _labels.parse(lfunction), 1), odd)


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

"""Solvers that form the matrix, as the paper does."""

"""Solvers that work on the generators, and never form the matrix."""

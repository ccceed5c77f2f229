"""Sums, integrals and exact points, for any test function."""

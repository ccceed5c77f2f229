"""Certified eigenvalues of S and of its pencil, from plain generators."""

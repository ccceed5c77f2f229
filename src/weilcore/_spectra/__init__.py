"""Matrices and their certified spectra: the public handles above the solvers."""

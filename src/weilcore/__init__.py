"""Certified spectra of finite Weil matrices (Y. Shi, arXiv 2609.04908)."""

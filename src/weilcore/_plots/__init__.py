"""Figures, one a file. They import matplotlib only when drawn."""

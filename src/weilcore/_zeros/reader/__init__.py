"""Reads files of zeros: lines, then a table of cells, then the column that holds the ordinates."""

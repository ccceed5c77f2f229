"""Balls and matrices on their way to other packages. Each package is imported on first use."""

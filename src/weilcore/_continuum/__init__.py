"""Weil's form on a whole window: the limit N → ∞, and what it is compared with."""

"""Sums over prime powers."""

"""The compiled kernel, and the only code that calls it."""

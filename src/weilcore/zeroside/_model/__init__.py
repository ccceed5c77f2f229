"""A set of zeros, its matrix, and what the paper's theorems say of them."""

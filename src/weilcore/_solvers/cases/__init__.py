"""What ζ never meets: an odd ground state, complex data, and an indefinite pencil."""

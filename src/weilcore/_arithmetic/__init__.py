"""From the primes to the generators a_n and b_n, and the zeta ordinates to compare with."""

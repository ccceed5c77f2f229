"""Many cells at once: shared passes over the primes, checkpoints, executors and tables."""

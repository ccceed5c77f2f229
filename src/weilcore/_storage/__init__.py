"""Results and ranges of primes on disk. docs/formats.md describes the files."""

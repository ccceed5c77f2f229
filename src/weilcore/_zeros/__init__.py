"""The zero side: matrices built from ordinates, and what §3 to §9 of the paper say of them."""

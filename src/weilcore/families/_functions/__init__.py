"""Weil's explicit formula for any test function (§2 and Appendix A of the paper).

A `TestFunction` is a sum of multiples of shapes. A shape is one kind of function, with its own
ways to the prime and archimedean terms and its own tail bounds: `Piecewise` (polynomials times
exponentials), `Gaussian`, `Hyperbolic`, `Bump` and `Custom`. The catalogue declares the families
over them. Shapes hold balls, so they are built afresh at each working precision.
"""

"""The two ways in which a proof can fail."""


class HypothesisError(ArithmeticError):
    """A hypothesis was proved false. More precision will not help."""

    __module__ = "weilcore"


class UndecidedError(ArithmeticError):
    """A claim was neither proved nor refuted at the precision allowed."""

    __module__ = "weilcore"

"""Keeps the pickles of earlier releases opening, by the module paths that they name."""

import sys
from importlib import import_module
from types import ModuleType

_MOVED = {
    "_zeros.ordinates": "zeroside._input.ordinates",
    "_zeros.zero_set": "zeroside._model.zero_set",
    "_explicit.custom": "families._functions.custom",
    "_explicit.function": "families._functions.function",
    "_explicit.inputs": "families._numerics.inputs",
    "_explicit.points": "families._numerics.points",
    "_explicit.segments": "families._functions.segments",
    "_explicit.shape": "families._functions.shape",
    "_explicit.splines": "families._functions.splines",
}


class _Moved(ModuleType):
    """It imports the module that took its place only when a pickle asks for something."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        new = _MOVED[self.__name__.removeprefix("weilcore.")]
        return getattr(import_module(f"weilcore.{new}"), name)


def register() -> None:
    for old in _MOVED:
        package = f"weilcore.{old.partition('.')[0]}"
        sys.modules.setdefault(package, ModuleType(package))
        sys.modules[f"weilcore.{old}"] = _Moved(f"weilcore.{old}")

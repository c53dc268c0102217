"""Compile every kernel ahead of use, so that no benchmark times the compiler."""

import pkgutil
from importlib import import_module

import covclust.core
from covclust.core.kernels.compiled import Kernel


def compile_kernels() -> None:
    for module in pkgutil.walk_packages(covclust.core.__path__, "covclust.core."):
        for value in vars(import_module(module.name)).values():
            if isinstance(value, Kernel):
                value.load()

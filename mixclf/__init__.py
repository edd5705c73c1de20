"""Recover sparse linear classifiers from a mixture of their replies.

An oracle hides several sparse vectors, and answers each query with the sign that a random
one of them gives. This package finds them all, following Gandikota, Mazumdar and Pal (2020).
"""

import importlib
from types import ModuleType

from . import _moved as _moved
from . import families
from .black_box import BlackBoxRecovery, recover_black_box
from .errors import RecoveryError
from .methods._plan import Plan, Stage
from .methods._planning import plan_recovery, plan_support
from .methods._recover import recover, recover_support
from .methods._results import Recovery, SupportRecovery
from .mixtures import grid_step, random_mixture, recovery_error
from .oracles import CallableOracle, MixtureOracle, Oracle

__version__ = "0.4.0"

__all__ = [
    "BlackBoxRecovery",
    "CallableOracle",
    "MixtureOracle",
    "Oracle",
    "Plan",
    "Recovery",
    "RecoveryError",
    "Stage",
    "SupportRecovery",
    "families",
    "grid_step",
    "plan_recovery",
    "plan_support",
    "random_mixture",
    "recover",
    "recover_black_box",
    "recover_support",
    "recovery_error",
]


def __getattr__(name: str) -> ModuleType:
    """Import the heavier parts of the package when they are first used."""
    if name in ("course", "display", "example", "experiments", "movielens"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

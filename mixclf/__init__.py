"""Recover sparse linear classifiers from a mixture of their replies.

An oracle hides several sparse vectors, and answers each query with the sign that a random
one of them gives. This package finds them all, following Gandikota, Mazumdar and Pal (2020).
"""

import importlib
from typing import TYPE_CHECKING, Any

from . import _moved as _moved
from . import families
from .errors import RecoveryError
from .methods._plan import Plan, Stage
from .methods._planning import plan_recovery, plan_support
from .methods._recover import recover, recover_support
from .methods._results import Recovery, SupportRecovery
from .mixtures import grid_step, random_mixture, recovery_error
from .oracles import CallableOracle, MixtureOracle, Oracle

if TYPE_CHECKING:
    from .black_box import BlackBoxRecovery, recover_black_box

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

_PARTS = (
    "black_box",
    "course",
    "display",
    "example",
    "experiments",
    "movielens",
    "practice",
)
_OF_THE_BLACK_BOX = ("BlackBoxRecovery", "recover_black_box")


def __getattr__(name: str) -> Any:
    """Import the parts that the paper's methods do not need when they are first used."""
    if name in _PARTS:
        return importlib.import_module(f"{__name__}.{name}")
    if name in _OF_THE_BLACK_BOX:
        return getattr(importlib.import_module(f"{__name__}.black_box"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

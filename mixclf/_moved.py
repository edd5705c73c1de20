"""A pickle names the module of each class in it, so a module that moves keeps its name."""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "algorithms._black_box": "black_box",
    "algorithms._black_box._box": "black_box._box",
    "algorithms._black_box._result": "black_box._result",
    "algorithms._black_box._structure": "black_box._structure",
    "algorithms._logistic": "methods._logistic",
    "algorithms._plan": "methods._plan",
    "algorithms._planning": "methods._planning",
    "algorithms._recover": "methods._recover",
    "algorithms._results": "methods._results",
}


class _Forwarder(MetaPathFinder, Loader):
    """Answers an import of an old name with the new module, which is loaded only then."""

    def find_spec(self, name: str, *rest: object, **named: object) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        return ModuleSpec(name, self) if package == "mixclf" and old in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        new = MOVED[module.__name__.removeprefix("mixclf.")]
        sys.modules[module.__name__] = importlib.import_module(f"mixclf.{new}")


# First, or an old name inside a forwarded package would load its file a second time.
sys.meta_path.insert(0, _Forwarder())

"""Algorithms learn about the hidden vectors only by asking the oracle.

What is secret is read off the simulator itself, so these tests follow it when it changes.
"""

import ast
import sys

import pytest

import mixclf
from mixclf import oracles
from mixclf.experiments import baselines
from mixclf.methods._recover import METHODS

VECTORS = [[3, 0, -4, 0], [0, 0, 4, 3]]
ALLOWED = {name for name in vars(mixclf.Oracle) if not name.startswith("_")}
RUNS = {
    method: lambda oracle, method=method: mixclf.recover(oracle, 2, 0.2, method, rng=1)
    for method in METHODS
} | {
    "supports": lambda oracle: mixclf.recover_support(oracle, 2, rng=1),
    "coordinates": lambda oracle: baselines.coordinate_supports(oracle, 2, 0.01, rng=1),
}


def secrets():
    simulator = mixclf.MixtureOracle(VECTORS)
    names = [*vars(simulator), *vars(mixclf.MixtureOracle)]
    return {name for name in names if name.startswith("_") and not name.startswith("__")}


def peeks(source):
    """The ways in which some code could reach into the simulator."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) != "self":
            found.add(node.attr)
        elif isinstance(node, ast.Name | ast.alias):
            found |= {getattr(node, "id", None) or node.name} & {"MixtureOracle"}
        elif isinstance(node, ast.Constant):  # as in getattr(oracle, "...")
            found.add(node.value)
    return found & {"MixtureOracle", *secrets()}


class Spied(mixclf.MixtureOracle):
    """The real simulator, which notes whatever other code reads from it."""

    def __init__(self, vectors):
        self.read = set()
        super().__init__(vectors, rng=0)

    def __getattribute__(self, name):
        if sys._getframe(1).f_code.co_filename not in (oracles.__file__, __file__):
            super().__getattribute__("read").add(name)
        return super().__getattribute__(name)


@pytest.mark.parametrize("folder", ["algorithms", "methods", "black_box"])
def test_no_algorithm_names_the_simulator_or_its_secrets(root, folder):
    paths = list((root / "mixclf" / folder).rglob("*.py"))
    assert paths
    for path in paths:
        assert peeks(path.read_text(encoding="utf-8")) == set(), path


@pytest.mark.parametrize("name", RUNS)
def test_a_whole_run_reads_only_what_every_oracle_has(name):
    oracle = Spied(VECTORS)
    RUNS[name](oracle)
    assert oracle.read - {"__class__"} == ALLOWED


def test_both_tests_would_see_a_peek_at_each_secret():
    assert secrets()
    for secret in secrets():
        for code in (f"self._oracle.{secret}", f"getattr(oracle, {secret!r}, None)"):
            assert peeks(code) == {secret}
        oracle = Spied(VECTORS)
        exec(f"oracle.{secret}", {"oracle": oracle})
        assert oracle.read == {secret}

"""The oracle itself: its figures, and its distance from the judge."""

import ast
import sys
from datetime import timedelta
from pathlib import Path

import pytest
from laws import account as oracle
from laws.account import cure, resistance


def test_the_account_imports_only_the_standard_library():
    tree = ast.parse(Path(oracle.__file__).read_text(encoding="utf-8"))
    names = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    names += [a.name for node in ast.walk(tree) if isinstance(node, ast.Import) for a in node.names]
    assert set(names) <= sys.stdlib_module_names


@pytest.mark.parametrize(
    ("depth", "edge", "kilonewtons"),
    [
        (125, 500, 51.24),  # 11 × 5 × 1397.5 / 1.5
        (80, 500, 23.61),  # 11 × 5 × 715.5 × 0.9 / 1.5
        (125, 50, 25.31),  # 51.24 × (50 + 187.5) / 375 × 0.78
        (200, 500, 83.33),  # the steel: 125 / 1.5
    ],
)
def test_resistances(depth, edge, kilonewtons):
    assert resistance(depth, edge) == pytest.approx(kilonewtons, abs=0.01)


def test_cures_are_those_of_table_b5():
    assert cure(20, wet=False) == timedelta(minutes=30)
    assert cure(6, wet=True) == timedelta(hours=4)
    assert cure(2, wet=False) == timedelta(hours=3.5)
    assert cure(-5, wet=True) == timedelta(hours=10)

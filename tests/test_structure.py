"""What the import contracts in pyproject.toml cannot say."""

import ast
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MOST_IN_A_FOLDER = 16


def imports_in(root, package):
    """For each module, those of the package that it imports: at the top, late, or for types."""
    files = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (root / package).rglob("*.py")
    }
    found = {name: set() for name in files}
    for name, path in files.items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                found[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{name} has a relative import"
                whole = (f"{node.module}.{alias.name}" for alias in node.names)
                found[name] |= {one if one in files else node.module for one in whole}
    return {name: imported & files.keys() for name, imported in found.items()}


def test_no_modules_import_each_other_in_a_circle():
    order = list(TopologicalSorter(imports_in(ROOT, "siteapp")).static_order())
    assert order.index("siteapp.model.notes") < order.index("siteapp.screens.app")


def test_a_circle_through_a_late_import_would_be_found(tmp_path):
    (tmp_path / "house").mkdir()
    (tmp_path / "house/first.py").write_text("from house import second")
    (tmp_path / "house/second.py").write_text("def late():\n    from house.first import name")
    with pytest.raises(CycleError):
        TopologicalSorter(imports_in(tmp_path, "house")).prepare()


def test_a_folder_can_be_taken_in_at_a_glance():
    files = (path for kind in ("py", "html") for path in (ROOT / "siteapp").rglob(f"*.{kind}"))
    sizes = Counter(path.parent for path in files if path.name != "__init__.py")
    assert [folder.name for folder, size in sizes.items() if size > MOST_IN_A_FOLDER] == []

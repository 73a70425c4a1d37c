"""The rules of the layout that import-linter cannot hold."""

import ast
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "relibook"
NAMED_TUPLE = {"_replace", "_make", "_fields", "_asdict"}


def nodes(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def is_private(name):
    # A name with an underscore at each end is a protocol: Python's, or IPython's _repr_html_.
    return name.startswith("_") and not name.endswith("_") and name not in NAMED_TUPLE


def test_no_module_reaches_for_the_private_names_of_another():
    reached = []
    for path in PACKAGE.rglob("*.py"):
        found = nodes(path)
        own = {getattr(node, "name", "") for node in found if not isinstance(node, ast.alias)}
        own |= {node.id for node in found if isinstance(node, ast.Name)}
        used = {node.name for node in found if isinstance(node, ast.alias)}
        reached += [(path.name, name) for name in used if is_private(name)]
        for node in found:
            if isinstance(node, ast.Attribute) and ast.unparse(node.value) in ("self", "super()"):
                own.add(node.attr)
        used = {node.attr for node in found if isinstance(node, ast.Attribute)} - own
        reached += [(path.name, name) for name in used if is_private(name)]
    assert reached == []


def test_the_library_loads_no_drawing_code():
    code = "import relibook, sys; print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"

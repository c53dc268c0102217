"""The figures' captions, read without importing Matplotlib."""

import ast
from pathlib import Path


def caption_of(kind: str) -> str:
    """The `CAPTION` of a module in `figures`, on one line."""
    module = ast.parse((Path(__file__).with_name("figures") / f"{kind}.py").read_bytes())
    assigned = {
        ast.unparse(node.targets[0]): node.value for node in module.body if isinstance(node, ast.Assign)
    }
    return " ".join(ast.literal_eval(assigned["CAPTION"]).split())

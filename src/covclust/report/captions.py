"""The figures' captions and the checks' questions, read without importing Matplotlib or numba."""

import ast
from pathlib import Path


def caption_of(kind: str) -> str:
    """The `CAPTION` of a module in `figures`, on one line."""
    module = ast.parse((Path(__file__).with_name("figures") / f"{kind}.py").read_bytes())
    assigned = {
        ast.unparse(node.targets[0]): node.value for node in module.body if isinstance(node, ast.Assign)
    }
    return " ".join(ast.literal_eval(assigned["CAPTION"]).split())


def question_of(check: str) -> tuple[str, str]:
    """The question that opens the docstring of a module in `checks`, and the text after it."""
    module = ast.parse((Path(__file__).parents[1] / "checks" / f"{check}.py").read_bytes())
    question, mark, rest = " ".join((ast.get_docstring(module) or check).split()).partition("?")
    return question + mark, rest.strip()

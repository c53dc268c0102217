"""Write the reference in docs/python.md from the public docstrings. Run it after changing one of them."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import covclust

PAGE = Path(__file__).parents[1] / "docs/python.md"
MARK = "<!-- scripts/python_reference.py writes all that follows. Edit the docstrings. -->\n"

TOPICS = {
    "Reading": ["read_series"],
    "Clustering": [
        "pairwise_dissimilarity",
        "cluster_medoids",
        "cluster_ward",
        "cluster_offline",
        "cluster_online",
        "count_clusters",
        "misclassification_rate",
    ],
    "The three questions": ["match_groups", "cluster_confidence", "cluster_over_time"],
    "The Hurst index": ["estimate_hurst", "local_hurst"],
    "Simulation": ["simulate_mbm", "simulate_lmsm"],
    "scikit-learn": ["SeriesClustering"],
    "Errors": ["InputError"],
}


def signature(name: str, function: Any) -> str:
    """Without the types, which NumPy's aliases make unreadable."""
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return name + str(inspect.Signature(bare)).replace("'", '"')


def paragraphs(documented: Any) -> Iterator[str]:
    for paragraph in (inspect.getdoc(documented) or "").split("\n\n"):
        heading, _, body = paragraph.replace("``", "`").partition("\n")
        if paragraph.startswith(">>>"):
            yield "```pycon\n" + re.sub(r" +# doctest:.*", "", paragraph) + "\n```"
        elif heading in ("Args:", "Attributes:"):
            entries = (entry.split(": ", 1) for entry in re.split(r"\n(?=\S)", textwrap.dedent(body)))
            yield from ["Once fitted, it has:"] * (heading == "Attributes:")
            yield "\n".join(f"- `{name}`: {one_line(text)}" for name, text in entries)
        elif heading in ("Returns:", "Raises:"):
            yield f"**{heading}** {one_line(body)}"
        else:
            yield one_line(f"{heading} {body}")


def one_line(text: str) -> str:
    return " ".join(text.split())


def entry(name: str) -> Iterator[str]:
    found = getattr(covclust, name)
    yield f"### {name}"
    if found is not covclust.InputError:
        yield f"```python\n{textwrap.fill(signature(name, found), 100, subsequent_indent='    ')}\n```"
    yield from paragraphs(found)
    # scikit-learn's mixins add methods of their own to the class, and wrap `transform`.
    for method, function in vars(found).items() if inspect.isclass(found) else ():
        if not method.startswith("_") and inspect.isfunction(function):
            yield f"**`{signature(method, function)}`** " + " ".join(paragraphs(function))


def page() -> str:
    """The page's own opening, and then the reference."""
    parts = [PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK.rstrip()]
    links = {topic: ", ".join(f"[`{n}`](#{n.lower()})" for n in names) for topic, names in TOPICS.items()}
    parts.append("| For | Use |\n| --- | --- |" + "".join(f"\n| {t} | {text} |" for t, text in links.items()))
    for topic, names in TOPICS.items():
        parts += [f"## {topic}", *(part for name in names for part in entry(name))]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

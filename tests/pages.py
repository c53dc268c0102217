"""The page of a planted study, without Snakemake."""

import html
import re
from dataclasses import replace

import pandas as pd

from covclust.config.study import Study
from covclust.report.page import render
from covclust.study.verdicts import verdicts

EMPTY = {
    "skipped": ["asset", "dataset", "truth", "reason"],
    "audit": ["asset", "market", "finding", "start", "end", "detail", "outside_windows"],
    "misclassified": ["asset", "dataset", "algorithm", "truth", "market", "group", "assigned"],
}


def changed(results, context=None, config=None, **tables):
    """The same study with other tables, and the verdicts that follow from them."""
    context, tables = results.context.model_copy(update=context), results.tables | tables
    return replace(
        results,
        tables=tables | {"verdicts": verdicts(tables, context.beside_paper)},
        context=context,
        described=Study.model_validate(results.study.model_dump() | config) if config else results.described,
    )


def source_of(results, pictures=()):
    """The page's HTML. What `planted.results_of` leaves out of a study is filled in."""
    context, tables = results.context, dict(results.tables)
    if context.labels:
        used = tables["assignments"][["asset", "dataset", "market"]].drop_duplicates()
        markets = used.assign(included=True, observations=71, reason="", first="2010-02", last="2015-12")
        tables = {name: pd.DataFrame(columns=columns) for name, columns in EMPTY.items()} | tables
        tables["markets"] = markets
        tables["misclassification"] = tables["misclassification"].assign(squared_beta=None)
    config = results.study.model_dump(mode="json", exclude_none=True)
    provenance = {"config": config, "files": [], "command": "", "seeds": {}, "versions": {"covclust": "0"}}
    return render.page(replace(results, tables=tables), list(pictures), provenance)


def text_of(results, section=None):
    """What a reader sees of the page, or of one section of the report."""
    source = source_of(results)
    pattern = f'<section id="{section}">(.*?)</section>' if section else "<body>(.*)"
    text = re.sub(r"</?(a|b|i)\b[^>]*>", "", re.search(pattern, source, re.DOTALL)[1])
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", text)).split())

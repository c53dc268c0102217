"""Results in; CSV files out, with the paper's Tables 1 to 3 and Table 2 for the terminal."""

from pathlib import Path

from covclust.config.context import Context
from covclust.report.tables.latex import latex
from covclust.report.tables.plain import markdown, text
from covclust.report.tables.table1 import table_1
from covclust.report.tables.table2 import cluster_sizes, table_2
from covclust.report.tables.table3 import table_3
from covclust.stages.export import export
from covclust.stages.results import load_results
from covclust.stages.storage import save_text

WRITERS = {".md": markdown, ".tex": latex, ".txt": text}


def run(*, tables: list[Path], sheet: Path, context: Context, csv: list[Path], files: list[Path]) -> None:
    results = load_results(context, tables, sheet)
    export(results.tables, csv, context.synthetic)
    built = {"table1": table_1, "table2": table_2 if context.truths else cluster_sizes, "table3": table_3}
    for path in files:
        save_text(WRITERS[path.suffix](built[path.stem](results)), path)

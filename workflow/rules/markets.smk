# The market study: from each source's series to the comparison with the ground truths.

MARKET_PARTS = [
    *per_study("misclassification", "misclassified"),
    *per_dataset("assignments", "markets", "skipped"),
    *per_asset("audit"),
]
CLUSTER_PARTS = per_dataset("clusters", "cluster_groups")
PAPER_TABLES = [f"{REPORTS}/tables/table{n}.{end}" for n in (1, 2, 3) for end in ("md", "tex") if WITH_TRUTHS]


use rule _stage as histories with:
    """Match an asset's columns to markets, audit them and join them into one history for each market."""
    input:
        **recipe(
            "histories",
            each(NAMES),
            inputs={"series": lambda w: ingested(w.asset)},
            name=asset_name,
            asset=asset_settings,
        ),
        sheet=SHEET,
    output:
        history_table=HISTORIES,
        absent="<interim>/{asset}/absent.parquet",
        audit="<interim>/{asset}/audit.parquet",
    log:
        "<interim>/logs/{asset}/histories.log",


use rule _stage as increments with:
    """Cut the offline and the online dataset out of the histories, and take their increments."""
    input:
        **recipe(
            "increments",
            each(NAMES),
            name=asset_name,
            spans=spans,
            kind=lambda w: asset_of(w).kind,
            method=method_without("window", "windows", "align", "beta", "algorithms"),
        ),
        history_table=HISTORIES,
        absent="<interim>/{asset}/absent.parquet",
        sheet=SHEET,
    output:
        increments=INCREMENTS,
        markets=per_dataset("markets", assets=["{asset}"]),
    log:
        "<interim>/logs/{asset}/increments.log",


use rule _stage as dissimilarity with:
    """Compare every pair of markets, in each dataset."""
    input:
        **recipe(
            "dissimilarity",
            each(NAMES),
            name=asset_name,
            method=method_without("series", "unit", "beta", "algorithms"),
        ),
        increments=INCREMENTS,
    output:
        matrices=MATRICES,
    log:
        "<interim>/logs/{asset}/dissimilarity.log",
    # A small matrix takes less time than starting Python, so only a large one asks for more cores.
    threads: 8 if MARKET_COUNT > 500 else 1


use rule _stage as cluster with:
    """Run each algorithm, for each ground truth's number of groups."""
    input:
        **recipe(
            "cluster",
            each(ASSETS),
            name=asset_name,
            method=method_without("series", "unit", "window", "windows", "align"),
            count=STUDY.clusters,
        ),
        matrices=MATRICES,
        increments=INCREMENTS,
        sheet=SHEET,
    output:
        assignments=per_dataset("assignments", assets=["{asset}"]),
        squared_beta=per_dataset("squared_beta", assets=["{asset}"]),
        skipped=per_dataset("skipped", assets=["{asset}"]),
        clusters=per_dataset("clusters", assets=["{asset}"]),
        cluster_groups=per_dataset("cluster_groups", assets=["{asset}"]),
    log:
        "<interim>/logs/{asset}/cluster.log",


use rule _stage as compare with:
    """Match the clusters to each ground truth, and count who is misclassified."""
    input:
        **recipe("compare"),
        clusters=per_dataset("assignments", "squared_beta"),
        sheet=SHEET,
    output:
        misclassification="<interim>/misclassification.parquet",
        misclassified="<interim>/misclassified.parquet",
    log:
        "<interim>/logs/compare.log",
    localrule: True


use rule _stage as market_tables with:
    """Write the market study's tables as CSV, and the paper's Tables 1 to 3 as Markdown and LaTeX."""
    input:
        **recipe("market_tables", context=CONTEXT.only(*STUDY.assets)),
        tables=MARKET_PARTS,
        sheet=SHEET,
    output:
        csv=reported_tables(csv_files(MARKET_PARTS), "Markets"),
        files=[*reported_tables(PAPER_TABLES, "Markets"), "<interim>/table2.txt"],
    log:
        "<interim>/logs/market_tables.log",
    localrule: True

# The market study: from each source's series to the comparison with the ground truths.

MARKET_PARTS = [
    *per_study("misclassification", "misclassified"),
    *per_dataset("assignments", "markets", "skipped"),
    *per_asset("audit"),
]


use rule _stage as monthly with:
    """Match an asset's columns to markets, audit them and join them into monthly series."""
    input:
        series=lambda w: ingested(w.asset),
        sheet=SHEET,
    output:
        monthly="<interim>/{asset}/monthly.parquet",
        absent="<interim>/{asset}/absent.parquet",
        audit="<interim>/{asset}/audit.parquet",
    log:
        "<interim>/logs/{asset}/monthly.log",
    group:
        "markets"
    params:
        **stage(
            "monthly",
            name=asset_name,
            asset=lambda w: asset_of(w).model_dump(exclude={"label"}),
        ),


use rule _stage as increments with:
    """Cut a dataset out of the monthly series, and take its increments."""
    input:
        monthly="<interim>/{asset}/monthly.parquet",
        absent="<interim>/{asset}/absent.parquet",
        sheet=SHEET,
    output:
        increments="<interim>/{asset}/{dataset}/increments.parquet",
        markets="<interim>/{asset}/{dataset}/markets.parquet",
    log:
        "<interim>/logs/{asset}/{dataset}/increments.log",
    group:
        "markets"
    params:
        **stage(
            "increments",
            name=asset_name,
            dataset=lambda w: w.dataset,
            span=lambda w: getattr(asset_of(w), w.dataset),
            kind=lambda w: asset_of(w).kind,
            method=method("series", "unit", "measure"),
        ),


use rule _stage as dissimilarity with:
    """Compare every pair of a dataset's markets."""
    input:
        increments="<interim>/{asset}/{dataset}/increments.parquet",
    output:
        matrix="<interim>/{asset}/{dataset}_matrix.parquet",
    log:
        "<interim>/logs/{asset}/{dataset}/dissimilarity.log",
    group:
        "markets"
    # A small matrix takes less time than starting Python, so only a large one asks for more cores.
    threads: lambda w: 8 if len(read_sheet(SHEET_FILE, [], STUDY.markets_encoding).markets) > 500 else 1
    params:
        **stage(
            "dissimilarity",
            name=asset_name,
            dataset=lambda w: w.dataset,
            method=method("measure", "window", "windows", "align"),
            threaded=True,
        ),


use rule _stage as cluster with:
    """Run each algorithm, for each ground truth's number of groups."""
    input:
        matrix="<interim>/{asset}/{dataset}_matrix.parquet",
        increments="<interim>/{asset}/{dataset}/increments.parquet",
        sheet=SHEET,
    output:
        assignments="<interim>/{asset}/{dataset}/assignments.parquet",
        squared_beta="<interim>/{asset}/{dataset}/squared_beta.parquet",
        skipped="<interim>/{asset}/{dataset}/skipped.parquet",
    log:
        "<interim>/logs/{asset}/{dataset}/cluster.log",
    group:
        "markets"
    params:
        **stage(
            "cluster",
            name=asset_name,
            dataset=lambda w: w.dataset,
            method=method("measure", "beta", "algorithms"),
        ),


use rule _stage as compare with:
    """Match the clusters to each ground truth, and count who is misclassified."""
    input:
        clusters=per_dataset("assignments", "squared_beta"),
        sheet=SHEET,
    output:
        misclassification="<interim>/misclassification.parquet",
        misclassified="<interim>/misclassified.parquet",
    log:
        "<interim>/logs/compare.log",
    localrule: True
    params:
        **stage("compare"),


use rule _stage as market_tables with:
    """Write the market study's tables as CSV."""
    input:
        parts=MARKET_PARTS,
    output:
        tables=reported_tables(csv_files(MARKET_PARTS), "Markets"),
    log:
        "<interim>/logs/market_tables.log",
    localrule: True
    params:
        **stage("export", synthetic=STUDY.synthetic),

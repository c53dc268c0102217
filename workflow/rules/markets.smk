# The market study: from each source's series to the comparison with the ground truths.


rule monthly:
    """Match an asset's columns to markets, audit them and join them into monthly series."""
    input:
        series=lambda w: ingested(w.asset),
        sheet=SHEET,
    output:
        monthly=f"{INTERIM}/{{asset}}/monthly.parquet",
        absent=f"{INTERIM}/{{asset}}/absent.parquet",
        audit=f"{INTERIM}/{{asset}}/audit.parquet",
    log:
        f"{LOGS}/{{asset}}/monthly.log",
    group:
        "markets"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **stage(
            "monthly",
            name=asset_name,
            asset=lambda w: asset_of(w).model_dump(exclude={"label", "offline"}),
            truths=STUDY.truths,
            watched=SHEET_CHECKSUM,
        ),
    shell:
        "{params.command} {log:q}"


rule increments:
    """Cut a dataset out of the monthly series, and take its increments."""
    input:
        monthly=f"{INTERIM}/{{asset}}/monthly.parquet",
        absent=f"{INTERIM}/{{asset}}/absent.parquet",
        sheet=SHEET,
    output:
        increments=f"{INTERIM}/{{asset}}/{{dataset}}/increments.parquet",
        markets=f"{INTERIM}/{{asset}}/{{dataset}}/markets.parquet",
    log:
        f"{LOGS}/{{asset}}/{{dataset}}/increments.log",
    group:
        "markets"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage(
            "increments",
            name=asset_name,
            dataset=lambda w: w.dataset,
            span=lambda w: getattr(asset_of(w), w.dataset),
            kind=lambda w: asset_of(w).kind,
            method=method("series", "unit", "measure"),
            watched=SHEET_CHECKSUM,
        ),
    shell:
        "{params.command} {log:q}"


rule dissimilarity:
    """Compare every pair of a dataset's markets."""
    input:
        increments=f"{INTERIM}/{{asset}}/{{dataset}}/increments.parquet",
    output:
        matrix=f"{INTERIM}/{{asset}}/{{dataset}}_matrix.parquet",
    log:
        f"{LOGS}/{{asset}}/{{dataset}}/dissimilarity.log",
    group:
        "markets"
    conda:
        ENVIRONMENT
    # A small matrix takes less time than starting Python, so only a large one asks for more cores.
    threads: lambda w: 8 if len(read_sheet(SHEET, []).markets) > 500 else 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        **stage(
            "dissimilarity",
            name=asset_name,
            dataset=lambda w: w.dataset,
            method=method("measure", "window", "windows", "align"),
            threaded=True,
        ),
    shell:
        "{params.command} {log:q}"


rule cluster:
    """Run each algorithm, for each ground truth's number of groups."""
    input:
        matrix=f"{INTERIM}/{{asset}}/{{dataset}}_matrix.parquet",
        increments=f"{INTERIM}/{{asset}}/{{dataset}}/increments.parquet",
        sheet=SHEET,
    output:
        assignments=f"{INTERIM}/{{asset}}/{{dataset}}/assignments.parquet",
        squared_beta=f"{INTERIM}/{{asset}}/{{dataset}}/squared_beta.parquet",
        skipped=f"{INTERIM}/{{asset}}/{{dataset}}/skipped.parquet",
    log:
        f"{LOGS}/{{asset}}/{{dataset}}/cluster.log",
    group:
        "markets"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage(
            "cluster",
            name=asset_name,
            dataset=lambda w: w.dataset,
            truths=STUDY.truths,
            method=method("measure", "beta", "algorithms"),
            watched=SHEET_CHECKSUM,
        ),
    shell:
        "{params.command} {log:q}"


rule compare:
    """Match the clusters to each ground truth, and count who is misclassified."""
    input:
        clusters=per_dataset("assignments", "squared_beta"),
        sheet=SHEET,
    output:
        misclassification=f"{INTERIM}/misclassification.parquet",
        misclassified=f"{INTERIM}/misclassified.parquet",
    log:
        f"{LOGS}/compare.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("compare", truths=STUDY.truths, watched=SHEET_CHECKSUM),
    shell:
        "{params.command} {log:q}"


rule market_tables:
    """Write the market study's tables as CSV."""
    input:
        parts=MARKET_PARTS,
    output:
        tables=reported_tables(MARKET_TABLES, "Markets"),
    log:
        f"{LOGS}/market_tables.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("export", synthetic=STUDY.synthetic),
    shell:
        "{params.command} {log:q}"

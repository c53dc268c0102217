# One job for each source of each asset. Those that need the network stay off the compute nodes.


rule ingest_file:
    """Read a user's file, or a glob of them."""
    output:
        series=f"{INTERIM}/{{asset}}/sources/{{number}}-path.parquet",
    log:
        f"{LOGS}/{{asset}}/ingest-{{number}}.log",
    group:
        "markets"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=8000,
        runtime=20,
    params:
        **stage(
            "ingest_file",
            path=lambda w: source_of(w).path,
            name=lambda w: startup.shown(source_of(w).path),
            options=read_options,
            watched=lambda w: fingerprint(matching_files(source_of(w).path)),
        ),
    shell:
        "{params.command} {log:q}"


rule ingest_url:
    """Download a file unless it is kept or mirrored, check it and read it."""
    output:
        series=f"{INTERIM}/{{asset}}/sources/{{number}}-url.parquet",
    log:
        f"{LOGS}/{{asset}}/ingest-{{number}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **stage(
            "ingest_url",
            url=lambda w: source_of(w).url,
            sha256=lambda w: source_of(w).sha256,
            options=read_options,
            store=RAW,
            untracked={"mirror": STUDY.mirror},
        ),
    shell:
        "{params.command} {log:q}"


rule ingest_yahoo:
    """Read a snapshot of Yahoo Finance, fetching what it lacks."""
    output:
        series=f"{INTERIM}/{{asset}}/sources/{{number}}-yahoo.parquet",
    log:
        f"{LOGS}/{{asset}}/ingest-{{number}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **stage(
            "ingest_yahoo",
            request=lambda w: source_of(w).yahoo,
            day=lambda w: snapshot_date(source_of(w).yahoo, RAW, STUDY.refresh, date.today()),
            store=RAW,
        ),
    shell:
        "{params.command} {log:q}"


rule ingest_synthetic:
    """Invent series for the demo."""
    input:
        sheet=SHEET,
    output:
        series=f"{INTERIM}/{{asset}}/sources/{{number}}-synthetic.parquet",
    log:
        f"{LOGS}/{{asset}}/ingest-{{number}}.log",
    group:
        "markets"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage(
            "ingest_synthetic",
            truths=STUDY.truths,
            holds=lambda w: asset_of(w).holds(source_of(w)),
            seed=lambda w: source_of(w).synthetic.seed,
            watched=SHEET_CHECKSUM,
        ),
    shell:
        "{params.command} {log:q}"

# The user's files are watched by checksum: Snakemake goes by dates, and would miss an older replacement.
# Jobs that need the network stay off the compute nodes.


use rule _stage as sheet with:
    """Read the markets sheet, once for all jobs."""
    output:
        sheet=SHEET,
    log:
        "<interim>/logs/sheet.log",
    localrule: True
    params:
        **stage(
            "sheet",
            truths=STUDY.truths,
            encoding=STUDY.markets_encoding,
            untracked={"path": SHEET_FILE},
            watched=lambda w: fingerprint([SHEET_FILE]),
        ),


use rule _stage as ingest_file with:
    """Read a user's file, or a glob of them."""
    output:
        series="<interim>/{asset}/sources/{number}-path.parquet",
    log:
        "<interim>/logs/{asset}/ingest-{number}.log",
    group:
        "markets"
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


use rule _stage as ingest_url with:
    """Download a file unless it is kept or mirrored, check it and read it."""
    output:
        series="<interim>/{asset}/sources/{number}-url.parquet",
    log:
        "<interim>/logs/{asset}/ingest-{number}.log",
    localrule: True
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


use rule _stage as ingest_yahoo with:
    """Read a snapshot of Yahoo Finance, fetching what it lacks."""
    output:
        series="<interim>/{asset}/sources/{number}-yahoo.parquet",
    log:
        "<interim>/logs/{asset}/ingest-{number}.log",
    localrule: True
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


use rule _stage as ingest_synthetic with:
    """Invent series for the demo."""
    input:
        sheet=SHEET,
    output:
        series="<interim>/{asset}/sources/{number}-synthetic.parquet",
    log:
        "<interim>/logs/{asset}/ingest-{number}.log",
    group:
        "markets"
    params:
        **stage(
            "ingest_synthetic",
            holds=lambda w: asset_of(w).holds(source_of(w)),
            seed=lambda w: source_of(w).synthetic.seed,
            frequency=lambda w: asset_of(w).frequency,
        ),

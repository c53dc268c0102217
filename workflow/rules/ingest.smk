# A user's files are `data` of a recipe, and so watched by checksum: dates would miss an older replacement.
# Jobs that need the network stay off the compute nodes.


use rule _stage as sheet with:
    """Read the markets sheet, once for all jobs. A study that needs none lists its sources' series."""
    input:
        **sheet_inputs(),
    output:
        sheet=SHEET,
    log:
        "<interim>/logs/sheet.log",
    localrule: True


use rule _stage as ingest_file with:
    """Read a user's file, or a glob of them."""
    input:
        **recipe(
            "ingest_file",
            each_source("path"),
            data=lambda w: matching_files(source_of(w).path),
            path=lambda w: source_of(w).path,
            name=lambda w: startup.shown(source_of(w).path),
            options=read_options,
        ),
    output:
        series="<interim>/{asset}/sources/{number}-path.parquet",
    log:
        "<interim>/logs/{asset}/ingest-{number}.log",
    resources:
        mem_mb=8000,
        runtime=20,


use rule _stage as ingest_url with:
    """Download a file unless it is kept or mirrored, check it and read it."""
    input:
        **recipe(
            "ingest_url",
            each_source("url"),
            url=lambda w: without_secrets(source_of(w).url),
            sha256=lambda w: source_of(w).sha256,
            options=read_options,
            store=RAW,
        ),
    output:
        series="<interim>/{asset}/sources/{number}-url.parquet",
    log:
        "<interim>/logs/{asset}/ingest-{number}.log",
    localrule: True
    resources:
        mem_mb=4000,
        runtime=60,


use rule _stage as ingest_yahoo with:
    """Read a snapshot of Yahoo Finance, fetching what it lacks."""
    input:
        **recipe(
            "ingest_yahoo",
            each_source("yahoo"),
            fetched=lambda w: Folder(RAW, snapshot_day(w), source_of(w).yahoo).patterns(),
            request=lambda w: source_of(w).yahoo,
            day=snapshot_day,
            store=RAW,
        ),
    output:
        series="<interim>/{asset}/sources/{number}-yahoo.parquet",
    log:
        "<interim>/logs/{asset}/ingest-{number}.log",
    localrule: True
    resources:
        mem_mb=2000,
        runtime=120,


use rule _stage as ingest_synthetic with:
    """Invent series for the demo."""
    input:
        **recipe(
            "ingest_synthetic",
            each_source("synthetic"),
            holds=lambda w: asset_of(w).holds(source_of(w)),
            seed=lambda w: source_of(w).synthetic.seed,
            frequency=lambda w: asset_of(w).frequency,
        ),
        sheet=SHEET,
    output:
        series="<interim>/{asset}/sources/{number}-synthetic.parquet",
    log:
        "<interim>/logs/{asset}/ingest-{number}.log",

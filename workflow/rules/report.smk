# The paper's tables and claims, the markets' figures and the page; and the files that each target asks for.

PAGE = f"{REPORTS}/index.html"
PROVENANCE = f"{REPORTS}/provenance.json"
TABLE_2_TEXT = f"{INTERIM}/table2.txt"
PAPER_TABLES = [f"{REPORTS}/tables/table{number}.{end}" for number in (1, 2, 3) for end in ("md", "tex")]
CLAIM_PARTS = per_study("claims", "claim_readings") if WITH_CHECKS and STUDY.beside_paper else []
CLAIMS = csv_files(CLAIM_PARTS)

ASSET_DRAWINGS = [drawing for asset in ASSETS for drawing in asset_drawings(asset)]
DRAWINGS = ([["table2"]] if ASSETS else []) + ASSET_DRAWINGS + CHECK_DRAWINGS + SIMULATION_DRAWINGS

MARKET_TABLES = csv_files(MARKET_PARTS) + PAPER_TABLES if ASSETS else []
MARKET_RESULTS = [*MARKET_TABLES, *figure_files([["table2"]]), PROVENANCE] if ASSETS else []
CHECK_RESULTS = CHECK_TABLES + figure_files(ASSET_DRAWINGS + CHECK_DRAWINGS) if WITH_CHECKS else []
SIMULATION_RESULTS = csv_files(SIMULATION_PARTS) + figure_files(SIMULATION_DRAWINGS)
ALL_RESULTS = sorted(
    {PAGE, PROVENANCE, *MARKET_RESULTS, *CHECK_RESULTS, *SIMULATION_RESULTS, *CLAIMS, *figure_files(DRAWINGS)}
)


use rule _stage as paper_tables with:
    """Write the paper's Tables 1 to 3 as Markdown and LaTeX."""
    input:
        tables=MARKET_PARTS,
        sheet=SHEET,
    output:
        files=[*reported_tables(PAPER_TABLES, "Markets"), TABLE_2_TEXT],
    log:
        "<interim>/logs/paper_tables.log",
    localrule: True
    params:
        **stage("paper_tables", context=CONTEXT),


use rule _stage as table2_figure with:
    """Draw Table 2."""
    input:
        tables=per_study("misclassification"),
    output:
        **reported_figures([["table2"]], "Markets"),
    log:
        "<interim>/logs/table2_figure.log",
    group:
        "figures"
    params:
        **drawing_stage([["table2"]], context=CONTEXT, drawings=[["table2"]]),


use rule _stage as asset_figures with:
    """Draw one asset's coverage, matrices, maps and checks."""
    input:
        tables=[
            *per_asset("monthly", "audit", *of_checks("tables"), assets=["{asset}"]),
            *per_dataset("markets", assets=["{asset}"]),
            *matrices("{asset}"),
        ],
        sheet=SHEET,
    output:
        **reported_figures(asset_drawings("{asset}"), "Assets"),
    log:
        "<interim>/logs/{asset}/figures.log",
    group:
        "figures"
    params:
        **drawing_stage(
            asset_drawings("{asset}"),
            context=lambda w: CONTEXT.only(asset_name(w)),
            drawings=lambda w: asset_drawings(asset_name(w)),
        ),


use rule _stage as claims with:
    """Test the paper's claims on our results."""
    input:
        results=per_study("misclassification") + SIMULATION_PARTS,
    output:
        claims="<interim>/claims.parquet",
        claim_readings="<interim>/claim_readings.parquet",
    log:
        "<interim>/logs/claims.log",
    localrule: True
    params:
        **stage("claims"),


use rule _stage as claims_table with:
    """Write the verdicts as CSV."""
    input:
        parts=CLAIM_PARTS,
    output:
        tables=reported_tables(CLAIMS, "Checks"),
    log:
        "<interim>/logs/claims_table.log",
    localrule: True
    params:
        **stage("export", synthetic=False),


use rule _stage as provenance with:
    """Record the config, checksums, seeds and versions."""
    input:
        series=[file for asset in ASSETS for file in ingested(asset)],
    output:
        provenance=reported(PROVENANCE, "../report/provenance.rst", "Report"),
    log:
        "<interim>/logs/provenance.log",
    localrule: True
    params:
        **stage(
            "provenance",
            command=REBUILD,
            config=startup.public_config(STUDY),
            snakemake=version_of("snakemake"),
            sheets={SHEET_FILE.name: sha256_of(SHEET_FILE)} if ASSETS else {},
            watched=[version_of(library) for library, *_ in LIBRARIES.values()],
        ),


use rule _stage as page with:
    """Put the finding, the tables and the figures in one HTML file."""
    input:
        **({"sheet": SHEET} if ASSETS else {}),
        tables=(MARKET_PARTS if ASSETS else [])
        + (CHECK_PARTS if WITH_CHECKS else [])
        + SIMULATION_PARTS
        + CLAIM_PARTS,
        figures=figure_files(DRAWINGS, ["png"]),
        provenance=PROVENANCE,
    output:
        page=reported(PAGE, "../report/page.rst", "Report"),
    log:
        "<interim>/logs/page.log",
    localrule: True
    params:
        **stage("page", context=CONTEXT, drawings=DRAWINGS),

# The paper's claims, the markets' figures and the page; and the files that each target asks for.

PAGE = f"{REPORTS}/index.html"
PROVENANCE = f"{REPORTS}/provenance.json"
CLAIM_PARTS = (
    per_study("claims", "claim_readings") if WITH_CHECKS and WITH_TRUTHS and STUDY.beside_paper else []
)
CLAIMS = csv_files(CLAIM_PARTS)
JUDGED = (
    (MARKET_PARTS + CLUSTER_PARTS if ASSETS else []) + (CHECK_PARTS if WITH_CHECKS else []) + SIMULATION_PARTS
)
VERDICTS = csv_files(["verdicts", *CLUSTER_PARTS])

ASSET_DRAWINGS = [drawing for asset in ASSETS for drawing in asset_drawings(asset)]
TABLE_2 = [["table2"]] if WITH_TRUTHS else []
DRAWINGS = TABLE_2 + ASSET_DRAWINGS + CHECK_DRAWINGS + SIMULATION_DRAWINGS

MARKET_TABLES = csv_files(MARKET_PARTS) + PAPER_TABLES if ASSETS else []
MARKET_RESULTS = [*MARKET_TABLES, *figure_files(TABLE_2), PROVENANCE] if ASSETS else []
CHECK_RESULTS = CHECK_TABLES + figure_files(ASSET_DRAWINGS + CHECK_DRAWINGS) if WITH_CHECKS else []
SIMULATION_RESULTS = csv_files(SIMULATION_PARTS) + figure_files(SIMULATION_DRAWINGS)
ALL_RESULTS = sorted(
    {
        PAGE,
        PROVENANCE,
        *MARKET_RESULTS,
        *CHECK_RESULTS,
        *SIMULATION_RESULTS,
        *CLAIMS,
        *VERDICTS,
        *figure_files(DRAWINGS),
    }
)
RESULT_NAMES = [path.removeprefix(f"{REPORTS}/") for path in ALL_RESULTS]


use rule _stage as table2_figure with:
    """Draw Table 2."""
    input:
        **recipe(
            "table2_figure",
            **drawn([["table2"]]),
            context=CONTEXT.only(*STUDY.assets),
            drawings=[["table2"]],
        ),
        tables=per_study("misclassification") + per_dataset("markets"),
    output:
        **reported_figures([["table2"]], "Markets"),
    log:
        "<interim>/logs/table2_figure.log",


use rule _stage as asset_figures with:
    """Draw one asset's coverage, matrices, maps and checks."""
    input:
        **recipe(
            "asset_figures",
            each(ASSETS),
            **drawn(asset_drawings("{asset}")),
            context=lambda w: CONTEXT.only(asset_name(w)),
            drawings=lambda w: asset_drawings(asset_name(w)),
        ),
        tables=[
            *per_asset(
                "histories",
                "audit",
                *(name for name in of_checks("tables") if not name.endswith("_draws")),
                assets=["{asset}"],
            ),
            *per_dataset("markets", "assignments", assets=["{asset}"]),
            *MATRICES,
        ],
        sheet=SHEET,
    output:
        **reported_figures(asset_drawings("{asset}"), "Assets"),
    log:
        "<interim>/logs/{asset}/figures.log",


use rule _stage as claims with:
    """Test the paper's claims on our results."""
    input:
        **recipe("claims"),
        results=per_study("misclassification", "misclassified") + SIMULATION_PARTS,
    output:
        tables=CLAIM_PARTS,
        csv=reported_tables(CLAIMS, "Checks"),
    log:
        "<interim>/logs/claims.log",
    localrule: True


if VARIANT:

    use rule _stage as variant with:
        """Say what this study changes in the one that it extends, and which markets came and went."""
        input:
            **recipe(
                "variant",
                data=[VARIANT.sheet] if VARIANT.sheet else [],
                base=startup.public_config(VARIANT.base),
                changes=list(map(dict, VARIANT.changes)),
                base_sheet=VARIANT.sheet,
                same_sources=VARIANT.same_sources,
                as_built=VARIANT.markets_as_built(),
            ),
            **({"sheet": SHEET} if ASSETS else {}),
            series=[file for name in VARIANT.same_sources for file in ingested(slug(name))],
            markets=per_dataset("markets"),
        output:
            record="<interim>/base.json",
        log:
            "<interim>/logs/variant.log",
        localrule: True


use rule _stage as verdicts with:
    """Reach every verdict that the page puts into words."""
    input:
        **recipe("verdicts", beside_paper=STUDY.beside_paper, synthetic=STUDY.synthetic),
        results=JUDGED,
    output:
        table="<interim>/verdicts.parquet",
        csv=reported_tables(VERDICTS, "Report"),
    log:
        "<interim>/logs/verdicts.log",
    localrule: True


use rule _stage as provenance with:
    """Record the config, checksums, seeds and versions."""
    input:
        **recipe(
            "provenance",
            command=startup.rebuilding_command(CALL.config_files, CALL.overrides),
            config=startup.public_config(STUDY),
            covclust=__version__,
            snakemake=version_of("snakemake"),
            sheets=lambda _: {SHEET_FILE.name: sha256_of(SHEET_FILE)} if WITH_SHEET else {},
        ),
        **({"base": "<interim>/base.json"} if VARIANT else {}),
        series=[file for asset in ASSETS for file in ingested(asset)],
    output:
        provenance=reported(PROVENANCE, "../report/provenance.rst", "Report"),
    log:
        "<interim>/logs/provenance.log",
    localrule: True


use rule _stage as page with:
    """Put the finding, the tables and the figures in one HTML file."""
    input:
        **recipe("page", context=Context.of(STUDY), drawings=DRAWINGS),
        **({"sheet": SHEET} if ASSETS else {}),
        tables=JUDGED + CLAIM_PARTS + per_study("verdicts"),
        figures=figure_files(DRAWINGS, ["png"]),
        provenance=PROVENANCE,
        further=[file for asset in FURTHER for file in ingested(asset)],
    output:
        page=reported(PAGE, "../report/page.rst", "Report"),
    log:
        "<interim>/logs/page.log",
    localrule: True

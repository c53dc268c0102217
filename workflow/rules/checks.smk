# A referee's questions: one rule for each check in covclust.checks, and one job for each asset.

CHECK_PARTS = [*per_study("checks", "evidence"), *per_asset(*of_checks("tables"))]
CHECK_TABLES = csv_files(part for part in CHECK_PARTS if Path(part).stem not in of_checks("internal"))
CHECK_DRAWINGS = [[kind] for kind in of_checks("figures")]


# `use rule` cannot take a computed name, so this rule says in full what the others inherit.
for check, entry in CHECKS.items():

    rule:
        name:
            f"check_{check}"
        input:
            monthly="<interim>/{asset}/monthly.parquet",
            increments=per_dataset("increments", assets=["{asset}"]),
            matrices=matrices("{asset}"),
            sheet=SHEET,
        output:
            tables=per_asset(*entry.tables, assets=["{asset}"]),
        log:
            f"<interim>/logs/{{asset}}/check_{check}.log",
        group:
            "checks"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            **stage(
                "check",
                uses=[f"covclust.checks.{check}"],
                check=check,
                name=asset_name,
                spans=lambda w: {d: getattr(asset_of(w), d) for d in DATASETS},
                kind=lambda w: asset_of(w).kind,
                method=STUDY.method,
                settings=STUDY.checks,
            ),
        shell:
            "{params.command} {log:q}"


use rule _stage as summarise_checks with:
    """Gather the checks of each cell, and weigh the evidence for each ground truth."""
    input:
        answers=per_asset(*of_checks("tables")),
    output:
        checks="<interim>/checks.parquet",
        evidence="<interim>/evidence.parquet",
    log:
        "<interim>/logs/summarise_checks.log",
    localrule: True
    params:
        **stage("summarise_checks"),


use rule _stage as check_tables with:
    """Write the checks' tables as CSV."""
    input:
        parts=CHECK_PARTS,
    output:
        tables=reported_tables(CHECK_TABLES, "Checks"),
    log:
        "<interim>/logs/check_tables.log",
    localrule: True
    params:
        **stage("export", synthetic=STUDY.synthetic),


use rule _stage as check_figures with:
    """Draw the checks that cover every asset."""
    input:
        tables=CHECK_PARTS,
        sheet=SHEET,
    output:
        **reported_figures(CHECK_DRAWINGS, "Checks"),
    log:
        "<interim>/logs/check_figures.log",
    group:
        "figures"
    params:
        **drawing_stage(CHECK_DRAWINGS, context=CONTEXT, drawings=CHECK_DRAWINGS),

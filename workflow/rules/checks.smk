# A referee's questions: one rule for each check in covclust.checks, and one job for each asset.


for check, tables in CHECKS.items():

    rule:
        name:
            f"check_{check}"
        input:
            monthly=f"{INTERIM}/{{asset}}/monthly.parquet",
            increments=per_dataset("increments", assets=["{asset}"]),
            matrices=matrices("{asset}"),
            sheet=SHEET,
        output:
            tables=per_asset(*tables, assets=["{asset}"]),
        log:
            f"{LOGS}/{{asset}}/check_{check}.log",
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
                truths=STUDY.truths,
                method=STUDY.method,
                settings=STUDY.checks,
                watched=SHEET_CHECKSUM,
            ),
        shell:
            "{params.command} {log:q}"


rule summarise_checks:
    """Gather the checks of each cell, and weigh the evidence for each ground truth."""
    input:
        answers=per_asset("chance", "row_order", "bootstrap", "specifications"),
    output:
        checks=f"{INTERIM}/checks.parquet",
        evidence=f"{INTERIM}/evidence.parquet",
    log:
        f"{LOGS}/summarise_checks.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("summarise_checks"),
    shell:
        "{params.command} {log:q}"


rule check_tables:
    """Write the checks' tables as CSV."""
    input:
        parts=CHECK_PARTS,
    output:
        tables=reported_tables(CHECK_TABLES, "Checks"),
    log:
        f"{LOGS}/check_tables.log",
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


rule claims:
    """Test the paper's claims on our results."""
    input:
        results=per_study("misclassification", *(["simulation"] if CASES else [])),
    output:
        claims=f"{INTERIM}/claims.parquet",
    log:
        f"{LOGS}/claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("claims"),
    shell:
        "{params.command} {log:q}"


rule claims_table:
    """Write the verdicts as CSV."""
    input:
        parts=per_study("claims"),
    output:
        tables=reported_tables(csv_files(["claims"]), "Checks"),
    log:
        f"{LOGS}/claims_table.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("export", synthetic=False),
    shell:
        "{params.command} {log:q}"

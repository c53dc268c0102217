# A referee's questions, which covclust.checks lists.


include: "check_files.smk"


CHECK_ANSWERS = [
    *per_asset(*of_checks("tables")),
    *per_asset(*of_checks("tables", ROBUSTNESS_CHECKS), assets=FURTHER),
]
CHECK_SUMMARIES = per_study(
    *(SUMMARIES if WITH_TRUTHS else ["skipped_checks"]),
    *(["robustness_audit", "robustness_markets"] if FURTHER else []),
)
CHECK_PARTS = CHECK_SUMMARIES + [part for part in CHECK_ANSWERS if not Path(part).stem.endswith("_draws")]
INTERNAL = of_checks("internal", CHECKS | ROBUSTNESS_CHECKS)
CHECK_TABLES = csv_files(part for part in CHECK_PARTS if Path(part).stem not in INTERNAL)
CHECK_DRAWINGS = [[kind] for kind in of_checks("figures")]

SMALL = MARKET_COUNT <= 100 and all(asset.frequency == "monthly" for asset in STUDY.assets.values())
TOGETHER, APART = (ASSETS, {}) if SMALL else ({}, CHECKS)


use rule _stage as check with:
    """Run all of an asset's checks. In a large study each has a rule of its own, below."""
    input:
        **check_inputs("check", TOGETHER, CHECKS),
    output:
        tables=check_outputs(CHECKS),
    log:
        "<interim>/logs/{asset}/check.log",
    wildcard_constraints:
        asset=one_of(TOGETHER),
    resources:
        mem_mb=2000,
        runtime=60,


use rule _stage as robustness with:
    """Test the match on a further source."""
    input:
        **check_inputs("robustness", FURTHER, ROBUSTNESS_CHECKS),
    output:
        tables=check_outputs(ROBUSTNESS_CHECKS),
    log:
        "<interim>/logs/{asset}/robustness.log",
    wildcard_constraints:
        asset=one_of(FURTHER),
    resources:
        mem_mb=2000,
        runtime=60,


# `use rule` cannot take a computed name, so this rule says in full what the others inherit.
for name, check in APART.items():

    rule:
        name:
            f"check_{name}"
        input:
            **check_inputs(f"check_{name}", ASSETS, {name: check}),
        output:
            tables=check_outputs({name: check}),
        log:
            f"<interim>/logs/{{asset}}/check_{name}.log",
        wildcard_constraints:
            asset=one_of(ASSETS),
        priority: 1
        conda:
            ENVIRONMENT
        resources:
            mem_mb=2000,
            runtime=60,
        params:
            python=python,
        message:
            "{rule} {wildcards}"
        shell:
            "{params.python} -m covclust.jobs {input.recipe:q} --threads {threads} --log {log:q}"


use rule _stage as summarise_checks with:
    """Gather the checks of each cell, weigh the evidence for each ground truth, and write the CSV files."""
    input:
        **recipe("summarise_checks", synthetic=STUDY.synthetic, beside_paper=STUDY.beside_paper),
        answers=CHECK_ANSWERS,
        further=per_asset("audit", assets=FURTHER) + per_dataset("markets", assets=FURTHER),
    output:
        summaries=CHECK_SUMMARIES,
        csv=reported_tables(CHECK_TABLES, "Checks"),
    log:
        "<interim>/logs/summarise_checks.log",
    localrule: True


use rule _stage as check_figures with:
    """Draw the checks that cover every asset."""
    input:
        **recipe("check_figures", **drawn(CHECK_DRAWINGS), context=CONTEXT, drawings=CHECK_DRAWINGS),
        tables=CHECK_PARTS + per_study("misclassification") + per_dataset("markets"),
        sheet=SHEET,
    output:
        **reported_figures(CHECK_DRAWINGS, "Checks"),
    log:
        "<interim>/logs/check_figures.log",

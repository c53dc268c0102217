# A referee's questions, which covclust.checks lists.

CHECK_ANSWERS = [
    *per_asset(*of_checks("tables")),
    *per_asset(*of_checks("tables", ROBUSTNESS_CHECKS), assets=FURTHER),
]
CHECK_SUMMARIES = per_study(*SUMMARIES, *(["robustness_audit", "robustness_markets"] if FURTHER else []))
CHECK_PARTS = CHECK_SUMMARIES + CHECK_ANSWERS
INTERNAL = of_checks("internal", CHECKS | ROBUSTNESS_CHECKS)
CHECK_TABLES = csv_files(part for part in CHECK_PARTS if Path(part).stem not in INTERNAL)
CHECK_DRAWINGS = [[kind] for kind in of_checks("figures")]

# In a small study one job runs all of an asset's checks. In a large one each check has a rule of its own.
if MARKET_COUNT <= 100 and all(asset.frequency == "monthly" for asset in STUDY.assets.values()):
    CHECK_RULES = {"check": (ASSETS, CHECKS)}
else:
    CHECK_RULES = {f"check_{name}": (ASSETS, {name: check}) for name, check in CHECKS.items()}
CHECK_RULES["robustness"] = (FURTHER, ROBUSTNESS_CHECKS)

# `use rule` cannot take a computed name, so this rule says in full what the others inherit.
for name, (assets, checks) in CHECK_RULES.items():

    rule:
        name:
            name
        input:
            **recipe(
                name,
                each(assets),
                stage="checks",
                uses=[f"covclust.checks.{check}" for check in checks],
                checks={name: check.tables for name, check in checks.items()},
                name=asset_name,
                spans=spans,
                kind=lambda w: asset_of(w).kind,
                method=STUDY.method,
                settings=STUDY.checks,
                beside_paper=STUDY.beside_paper,
            ),
            monthly=MONTHLY,
            increments=INCREMENTS,
            matrices=MATRICES,
            sheet=SHEET,
        output:
            tables=per_asset(
                *(table for check in checks.values() for table in check.tables), assets=["{asset}"]
            ),
        log:
            f"<interim>/logs/{{asset}}/{name}.log",
        wildcard_constraints:
            asset="|".join(assets) or "(?!)",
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
        tables=CHECK_PARTS + per_study("misclassification"),
        sheet=SHEET,
    output:
        **reported_figures(CHECK_DRAWINGS, "Checks"),
    log:
        "<interim>/logs/check_figures.log",

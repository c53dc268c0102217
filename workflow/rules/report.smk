# Tables, figures and the page. Nothing here computes a result.


rule paper_tables:
    """Write the paper's Tables 1 to 3 as Markdown and LaTeX."""
    input:
        tables=MARKET_PARTS,
        sheet=SHEET,
    output:
        files=[*reported_tables(PAPER_TABLES, "Markets"), TABLE_2_TEXT],
    log:
        f"{LOGS}/paper_tables.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("paper_tables", context=CONTEXT, watched=SHEET_CHECKSUM),
    shell:
        "{params.command} {log:q}"


rule table2_figure:
    """Draw Table 2."""
    input:
        tables=per_study("misclassification"),
    output:
        **reported_figures([["table2"]], "Markets"),
    log:
        f"{LOGS}/table2_figure.log",
    group:
        "figures"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **drawing_stage([["table2"]], context=CONTEXT, drawings=[["table2"]]),
    shell:
        "{params.command} {log:q}"


rule asset_figures:
    """Draw one asset's coverage, matrices, maps and checks."""
    input:
        tables=lambda w: asset_parts(w.asset),
        sheet=SHEET,
    output:
        **reported_figures(asset_drawings("{asset}"), "Assets"),
    log:
        f"{LOGS}/{{asset}}/figures.log",
    group:
        "figures"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **drawing_stage(
            asset_drawings("{asset}"),
            context=lambda w: CONTEXT.only(asset_name(w)),
            drawings=lambda w: asset_drawings(asset_name(w)),
            watched=SHEET_CHECKSUM,
        ),
    shell:
        "{params.command} {log:q}"


rule check_figures:
    """Draw the checks that cover every asset."""
    input:
        tables=per_study("checks") + per_asset("silhouettes"),
    output:
        **reported_figures(CHECK_DRAWINGS, "Checks"),
    log:
        f"{LOGS}/check_figures.log",
    group:
        "figures"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **drawing_stage(CHECK_DRAWINGS, context=CONTEXT, drawings=CHECK_DRAWINGS),
    shell:
        "{params.command} {log:q}"


rule simulation_figures:
    """Draw the paper's figures of the simulation, and the comparison of measures."""
    input:
        tables=per_study("simulation", "hurst"),
    output:
        **reported_figures(SIMULATION_DRAWINGS, "Simulation"),
    log:
        f"{LOGS}/simulation_figures.log",
    group:
        "figures"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **drawing_stage(SIMULATION_DRAWINGS, context=CONTEXT.only(), drawings=SIMULATION_DRAWINGS),
    shell:
        "{params.command} {log:q}"


rule provenance:
    """Record the config, checksums, seeds and versions."""
    input:
        series=[file for asset in ASSETS for file in ingested(asset)],
        sheets=[SHEET] if ASSETS else [],
    output:
        provenance=reported(PROVENANCE, "provenance", "Report"),
    log:
        f"{LOGS}/provenance.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("provenance", command=REBUILD, config=startup.public_config(STUDY), watched=SHEET_CHECKSUM),
    shell:
        "{params.command} {log:q}"


rule page:
    """Put the finding, the tables and the figures in one HTML file."""
    input:
        **({"sheet": SHEET} if ASSETS else {}),
        tables=PAGE_PARTS,
        figures=figure_files(DRAWINGS, ["png"]),
        provenance=PROVENANCE,
    output:
        page=reported(PAGE, "page", "Report"),
    log:
        f"{LOGS}/page.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **stage(
            "page",
            context=CONTEXT,
            drawings=DRAWINGS,
            watched=SHEET_CHECKSUM,
        ),
    shell:
        "{params.command} {log:q}"

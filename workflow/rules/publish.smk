# The results that git keeps. These rules have no output, so they run whenever they are asked for.


rule verify:
    """Bring the market tables up to date, and fail if any differs from the published one."""
    input:
        tables=target(MARKET_TABLES + PAPER_TABLES if ASSETS else [], needs="assets"),
    log:
        f"{LOGS}/verify.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("verify", published=f"{PUBLISHED}/tables"),
    shell:
        "{params.command} {log:q}"


rule publish:
    """Copy the study's results to reports/published."""
    input:
        results=ALL_RESULTS,
    log:
        f"{LOGS}/publish.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("publish", built=lambda w: REPORTS, published=PUBLISHED),
    shell:
        "{params.command} {log:q}"

# The results that git keeps. These rules have no output, so they run whenever they are asked for.


use rule _stage as verify with:
    """Bring the market tables up to date, and fail if any differs from the published one."""
    input:
        tables=target(MARKET_TABLES, needs="assets"),
    log:
        "<interim>/logs/verify.log",
    localrule: True
    params:
        **stage("verify", published=f"{PUBLISHED}/tables"),


use rule _stage as publish with:
    """Copy the study's results to reports/published."""
    input:
        results=[file for file in ALL_RESULTS if STUDY.publishes(file.removeprefix(f"{REPORTS}/"))],
    log:
        "<interim>/logs/publish.log",
    localrule: True
    params:
        **stage("publish", built=lambda w: REPORTS, published=PUBLISHED),

# The results that git keeps. These rules have no output, so they run whenever they are asked for.

PUBLISHED = [name for name in RESULT_NAMES if STUDY.publishes(name)]


use rule _stage as verify with:
    """Bring the market tables up to date, and fail if any differs from the published one."""
    input:
        **recipe("verify"),
        tables=target(MARKET_TABLES, needs="assets"),
    log:
        "<interim>/logs/verify.log",
    localrule: True


use rule _stage as verify_all with:
    """The same for every published table, within a tolerance for the numbers that a processor rounds."""
    input:
        **recipe("verify_all", stage="verify"),
        tables=MARKET_TABLES,
        further=[
            path for path in ALL_RESULTS if Path(path).parent.name == "tables" and path not in MARKET_TABLES
        ],
    log:
        "<interim>/logs/verify_all.log",
    localrule: True


use rule _stage as publish with:
    """Copy the study's results to reports/published."""
    input:
        **recipe("publish", names=PUBLISHED),
        results=[f"{REPORTS}/{name}" for name in PUBLISHED],
    log:
        "<interim>/logs/publish.log",
    localrule: True

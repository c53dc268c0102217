# The files and settings of a job that runs checks.


def check_inputs(name, assets, checks):
    """What a rule needs to run these checks on each of these assets."""
    return {
        **recipe(
            name,
            each(assets),
            stage="checks",
            uses=[f"covclust.checks.{check}" for check in checks],
            checks={module: check.tables for module, check in checks.items()},
            name=asset_name,
            spans=spans,
            clusters=STUDY.clusters,
            periods=lambda w: asset_of(w).periods,
            kind=lambda w: asset_of(w).kind,
            method=STUDY.method,
            settings=STUDY.checks,
            beside_paper=STUDY.beside_paper,
        ),
        "histories": HISTORIES,
        "increments": INCREMENTS,
        "matrices": MATRICES,
        "sheet": SHEET,
    }


def check_outputs(checks):
    return per_asset(*(table for check in checks.values() for table in check.tables), assets=["{asset}"])


def one_of(assets):
    return "|".join(assets) or "(?!)"

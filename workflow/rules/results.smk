# The files that a study puts in reports/, and how they appear in `snakemake --report`.


def csv_files(names):
    return [f"{REPORTS}/tables/{name}.csv" for name in names]


def figure_files(drawings, extensions=("png", "pdf")):
    return [
        f"{REPORTS}/figures/{'-'.join(drawing)}.{extension}"
        for drawing in drawings
        for extension in extensions
    ]


def asset_drawings(asset):
    """A drawing is a kind of figure followed by its subject."""
    kinds = ["matrix", "map"] if WITH_CHECKS else ["matrix"]
    drawings = [[kind, asset, dataset] for kind in kinds for dataset in DATASETS]
    kinds = ["stability", "specifications", "timeline"] if WITH_CHECKS else []
    return drawings + [[kind, asset] for kind in ["coverage", *kinds]]


def asset_parts(asset):
    tables = per_asset("monthly", "audit", *(ANSWERS if WITH_CHECKS else []), assets=[asset])
    return tables + per_dataset("markets", assets=[asset]) + matrices(asset)


def reported(path, kind, category):
    """An output that `snakemake --report` shows, with its caption."""
    name = Path(path).name
    caption = "../report/table.rst"
    return report(path, caption=caption, category=category, labels={"file": name})


def reported_tables(paths, category):
    return [reported(path, "table", category) for path in paths]


def reported_figures(drawings, category):
    """The outputs of a rule that draws."""
    pngs = zip(figure_files(drawings, ["png"]), drawings)
    return {
        "png": [reported(path, drawing[0], category) for path, drawing in pngs],
        "pdf": figure_files(drawings, ["pdf"]),
    }


def drawing_stage(kinds, **settings):
    modules = [f"covclust.report.figures.{kind}" for kind, *_ in kinds]
    return stage("figures", uses=modules, **settings)


def target(results, needs):
    return results or (lambda _: sys.exit(f"Error: for this target the config needs {needs}."))


def print_outcome():
    built = {str(file) for job in workflow.dag.jobs for file in job.output}
    if TABLE_2_TEXT in built:
        print()
        print(Path(TABLE_2_TEXT).read_text(encoding="utf-8"))
    if PAGE in built:
        present = sorted(
            str(file) for part in ("tables", "figures") for file in Path(REPORTS, part).glob("[!.]*")
        )
        if stale := [Path(file).name for file in present if file not in ALL_RESULTS]:
            print(f"Left from another config, and not brought up to date: {listing(stale)}")
        print(f"Open {PAGE}")
    print(f"The results are in {REPORTS}")


PAGE = f"{REPORTS}/index.html"
PROVENANCE = f"{REPORTS}/provenance.json"
TABLE_2_TEXT = f"{INTERIM}/table2.txt"

# The Parquet files that tables are made from. Those of one name become one table.
MARKET_PARTS = [
    *per_study("misclassification", "misclassified"),
    *per_dataset("assignments", "markets", "skipped"),
    *per_asset("audit"),
]
ANSWERS = [table for tables in CHECKS.values() for table in tables]
IN_CHECKS_CSV = ["chance", "row_order", "bootstrap"]
CHECK_PARTS = [
    *per_study("checks", "evidence"),
    *per_asset(*(table for table in ANSWERS if table not in [*IN_CHECKS_CSV, "map"])),
]
WITH_CLAIMS = WITH_CHECKS and STUDY.beside_paper
PAGE_PARTS = [
    *(MARKET_PARTS if ASSETS else []),
    *(CHECK_PARTS if WITH_CHECKS else []),
    *(per_study("simulation") if CASES else []),
    *(per_study("claims") if WITH_CLAIMS else []),
]

MARKET_TABLES = csv_files(dict.fromkeys(Path(part).stem for part in MARKET_PARTS))
CHECK_TABLES = csv_files(dict.fromkeys(Path(part).stem for part in CHECK_PARTS))
PAPER_TABLES = [
    f"{REPORTS}/tables/table{number}.{extension}" for number in (1, 2, 3) for extension in ("md", "tex")
]
CLAIMS = csv_files(["claims"] if WITH_CLAIMS else [])

MARKET_DRAWINGS = [["table2"]] if ASSETS else []
ASSET_DRAWINGS = [drawing for asset in ASSETS for drawing in asset_drawings(asset)]
CHECK_DRAWINGS = [["row_order"], ["bootstrap"], ["silhouettes"]] if WITH_CHECKS else []
SIMULATION_DRAWINGS = [["simulation", case] for case in CASES]
SIMULATION_DRAWINGS += [["measures"]] if CASES else []
DRAWINGS = MARKET_DRAWINGS + ASSET_DRAWINGS + CHECK_DRAWINGS + SIMULATION_DRAWINGS

MARKET_RESULTS, CHECK_RESULTS, SIMULATION_RESULTS = [], [], []
if ASSETS:
    MARKET_RESULTS = [*MARKET_TABLES, *PAPER_TABLES, *figure_files(MARKET_DRAWINGS), PROVENANCE]
if WITH_CHECKS:
    CHECK_RESULTS = CHECK_TABLES + figure_files(ASSET_DRAWINGS + CHECK_DRAWINGS)
    # Some claims are about the simulation, and asking for the checks should not start it.
    CHECK_RESULTS += [] if CASES else CLAIMS
if CASES:
    SIMULATION_RESULTS = csv_files(["simulation"]) + figure_files(SIMULATION_DRAWINGS)
ALL_RESULTS = list(
    dict.fromkeys(
        [
            PAGE,
            PROVENANCE,
            *MARKET_RESULTS,
            *CHECK_RESULTS,
            *SIMULATION_RESULTS,
            *CLAIMS,
            *figure_files(DRAWINGS),
        ]
    )
)

# The paper's simulation on multifractional Brownian motion.

SIMULATION_PARTS = (
    per_study("simulation") if CASES else []
)  # Each becomes a CSV file, and the page gets them.
SIMULATION_DRAWINGS = [*(["simulation", case] for case in CASES), ["measures"]] if CASES else []


use rule _stage as simulate with:
    """Run a batch of repetitions of one case. Each repetition has its own seed."""
    output:
        rates="<interim>/simulation/{case}/{first}-{last}.parquet",
    log:
        "<interim>/logs/simulation/{case}/{first}-{last}.log",
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **stage(
            "simulate",
            settings=lambda w: STUDY.simulation.model_dump(exclude={"repetitions", "batch"}),
            case=lambda w: w.case,
            first=lambda w: w.first,
            last=lambda w: w.last,
        ),


use rule _stage as summarise_simulation with:
    """Average the rates over the repetitions."""
    input:
        batches=simulation_batches,
    output:
        simulation="<interim>/simulation.parquet",
        hurst="<interim>/hurst.parquet",
    log:
        "<interim>/logs/summarise_simulation.log",
    localrule: True
    params:
        **stage("summarise_simulation", settings=STUDY.simulation),


use rule _stage as simulation_table with:
    """Write the mean rates as CSV."""
    input:
        parts=SIMULATION_PARTS,
    output:
        tables=reported_tables(csv_files(SIMULATION_PARTS), "Simulation"),
    log:
        "<interim>/logs/simulation_table.log",
    localrule: True
    params:
        **stage("export", synthetic=STUDY.synthetic),


use rule _stage as simulation_figures with:
    """Draw the paper's figures of the simulation, and the comparison of measures."""
    input:
        tables=SIMULATION_PARTS + per_study("hurst"),
    output:
        **reported_figures(SIMULATION_DRAWINGS, "Simulation"),
    log:
        "<interim>/logs/simulation_figures.log",
    group:
        "figures"
    params:
        **drawing_stage(SIMULATION_DRAWINGS, context=CONTEXT.only(), drawings=SIMULATION_DRAWINGS),

# The paper's simulation on multifractional Brownian motion, the same on longer paths, and the stress test.

EXPERIMENTS = STUDY.simulation.experiments if CASES else []
SIMULATED = [*EXPERIMENTS, "readings"] if CASES else []
SIMULATION_PARTS = per_study(*SIMULATED)  # Each becomes a CSV file, and the page gets them.
SIMULATION_DRAWINGS = [*(["simulation", case] for case in CASES), ["measures"]] if CASES else []
SIMULATION_DRAWINGS += [[name] for name in ("windows", "stress") if name in EXPERIMENTS]


use rule _stage as simulate with:
    """Run a batch of repetitions of one experiment and case. Each repetition has its own seed."""
    output:
        rates="<interim>/{experiment}/{case}/{first}-{last}.parquet",
    log:
        "<interim>/logs/{experiment}/{case}/{first}-{last}.log",
    wildcard_constraints:
        experiment="simulation|lengths|stress|windows",
        first=r"\d+",
        last=r"\d+",
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **stage(
            "simulate",
            settings=lambda w: STUDY.simulation.read_by(w.experiment),
            experiment=lambda w: w.experiment,
            case=lambda w: w.case,
            first=lambda w: w.first,
            last=lambda w: w.last,
        ),


use rule _stage as summarise_simulation with:
    """Average the rates over the repetitions."""
    input:
        batches=[
            f"<interim>/{experiment}/{case}/{batch[0]}-{batch[-1]}.parquet"
            for experiment in EXPERIMENTS
            for case in CASES
            for batch in STUDY.simulation.batches(experiment)
        ],
    output:
        **{table: f"<interim>/{table}.parquet" for table in [*SIMULATED, "hurst"]},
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
    """Draw the paper's figures of the simulation, the comparison of measures and the stress test."""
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

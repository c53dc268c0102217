# The paper's simulation on multifractional Brownian motion, and our further experiments on it.

EXPERIMENTS = STUDY.simulation.experiments if CASES else []
BATCHES = {name: [f"{b[0]}-{b[-1]}" for b in STUDY.simulation.batches(name)] for name in EXPERIMENTS}
BATCH_JOBS = [
    {"experiment": name, "case": case, "batch": batch}
    for name in EXPERIMENTS
    for case in STUDY.simulation.cases_in(name)
    for batch in BATCHES[name]
]
SIMULATION_PARTS = per_study(*STUDY.simulation.tables) if CASES else []  # Each becomes a CSV file.
SIMULATION_DRAWINGS = [*(["simulation", case] for case in CASES), ["measures"]] if CASES else []
SIMULATION_DRAWINGS += [[name] for name in ("windows", "stress", "theorem") if name in EXPERIMENTS]

if CASES and all(
    STUDY.simulation.repetitions_in(name) <= STUDY.simulation.batch and name != "theorem"
    for name in EXPERIMENTS
):

    use rule _stage as simulate with:
        """Run every experiment of one case, since each has no more than one batch of repetitions."""
        input:
            **recipe(
                "simulate",
                [{"case": case} for case in CASES],
                settings={name: STUDY.simulation.read_by(name) for name in EXPERIMENTS},
                case=lambda w: w.case,
            ),
        output:
            rates=[f"<interim>/{name}/{{case}}/{BATCHES[name][0]}.parquet" for name in EXPERIMENTS],
        log:
            "<interim>/logs/simulate/{case}.log",
        priority: 2
        resources:
            mem_mb=2000,
            runtime=120,

else:

    use rule _stage as simulate with:
        """Run a batch of repetitions of one experiment and case. Each repetition has its own seed."""
        input:
            **recipe(
                "simulate",
                BATCH_JOBS,
                settings=lambda w: {w.experiment: STUDY.simulation.read_by(w.experiment)},
                case=lambda w: w.case,
            ),
        output:
            rates=["<interim>/{experiment}/{case}/{batch}.parquet"],
        log:
            "<interim>/logs/simulate/{experiment}-{case}-{batch}.log",
        wildcard_constraints:
            experiment="|".join(EXPERIMENTS) or "simulation",
            batch=r"\d+-\d+",
        # Many short batches wait for the market jobs, and then keep every core busy to the end.
        priority: 0
        resources:
            mem_mb=2000,
            runtime=60,


use rule _stage as summarise_simulation with:
    """Average the rates over the repetitions, and write them as CSV."""
    input:
        **recipe("summarise_simulation", settings=STUDY.simulation, synthetic=STUDY.synthetic),
        batches=["<interim>/{experiment}/{case}/{batch}.parquet".format(**job) for job in BATCH_JOBS],
    output:
        tables=SIMULATION_PARTS + per_study("hurst"),
        csv=reported_tables(csv_files(SIMULATION_PARTS), "Simulation"),
    log:
        "<interim>/logs/summarise_simulation.log",
    localrule: True


use rule _stage as simulation_figures with:
    """Draw the paper's figures of the simulation, and those of our experiments."""
    input:
        **recipe(
            "simulation_figures",
            **drawn(SIMULATION_DRAWINGS),
            context=CONTEXT.only(),
            drawings=SIMULATION_DRAWINGS,
        ),
        tables=SIMULATION_PARTS + per_study("hurst"),
    output:
        **reported_figures(SIMULATION_DRAWINGS, "Simulation"),
    log:
        "<interim>/logs/simulation_figures.log",

# The paper's simulation on multifractional Brownian motion.


rule simulate:
    """Run a batch of repetitions of one case. Each repetition has its own seed."""
    output:
        rates=f"{INTERIM}/simulation/{{case}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/simulation/{{case}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1500,
        runtime=60,
    params:
        **stage(
            "simulate",
            settings=lambda w: STUDY.simulation.model_dump(exclude={"repetitions", "batch"}),
            case=lambda w: w.case,
            first=lambda w: w.first,
            last=lambda w: w.last,
        ),
    shell:
        "{params.command} {log:q}"


rule summarise_simulation:
    """Average the rates over the repetitions."""
    input:
        batches=simulation_batches,
    output:
        simulation=f"{INTERIM}/simulation.parquet",
        hurst=f"{INTERIM}/hurst.parquet",
    log:
        f"{LOGS}/summarise_simulation.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **stage("summarise_simulation", settings=STUDY.simulation),
    shell:
        "{params.command} {log:q}"


rule simulation_table:
    """Write the mean rates as CSV."""
    input:
        parts=per_study("simulation"),
    output:
        tables=reported_tables(csv_files(["simulation"]), "Simulation"),
    log:
        f"{LOGS}/simulation_table.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **stage("export", synthetic=STUDY.synthetic),
    shell:
        "{params.command} {log:q}"

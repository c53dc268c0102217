include: "workflow/Snakefile"


# Snakemake takes its default target from the file it starts in, never from an included one.
rule default:
    input:
        rules.all.input,
    message:
        "{rule}"

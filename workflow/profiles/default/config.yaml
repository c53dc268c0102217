# Snakemake picks this profile up by itself. With it, a killed run resumes when it is started again.
rerun-incomplete: true
# Snakemake's lock outlives a killed run. The workflow takes one for each study that does not.
nolock: true
# The default scheduler starts a solver each time that a job ends, which takes longer than most jobs.
scheduler: greedy
# A few lines for each job. `--quiet host` adds each job's reason, and the count of jobs.
quiet: [host, progress, reason]

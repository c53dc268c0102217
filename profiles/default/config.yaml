__use_yte__: true
# Snakemake picks this profile up by itself. With it, a killed run resumes when it is started again.
rerun-incomplete: true
# Snakemake's lock outlives a killed run. The workflow takes one for each study that does not.
nolock: true
# The default scheduler starts a solver each time that a job ends, which takes longer than most jobs.
scheduler: greedy
# A build prints a few lines for each job, and `--quiet host` adds the count of jobs and each one's reason.
# A dry run prints all that Snakemake has to say.
__definitions__:
  - import re, sys
  - DRY_RUN = re.compile(r"-[Ffkp]*n\w*|--dry-?run")
?if not any(map(DRY_RUN.fullmatch, sys.argv)):
  quiet: [host, progress, reason]

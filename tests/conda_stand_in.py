"""As much of conda as Snakemake calls. Its environments have our libraries, and no covclust."""

import sys
import sysconfig

CONDA = """#!/bin/bash
case $1 in
--version) echo conda 25.1.0 ;;
info) echo '{{"conda_prefix": "{prefix}", "platform": "linux-64"}}' ;;
config) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
env)
    '{python}' -m venv --without-pip "${{@: -1}}"
    # A folder named in a .pth file does not bring its own .pth files, and so no editable install.
    echo '{libraries}' > "$(echo "${{@: -1}}"/lib/python*/site-packages)/libraries.pth"
    ;;
esac
"""


def install(prefix):
    (prefix / "bin").mkdir(parents=True)
    script = CONDA.format(prefix=prefix, python=sys.executable, libraries=sysconfig.get_path("purelib"))
    (prefix / "bin/conda").write_text(script)
    (prefix / "bin/conda").chmod(0o755)
    (prefix / "bin/activate").write_text(f'export PATH="$1/bin:$PATH"; echo "$1" >> "{prefix}/activated"\n')

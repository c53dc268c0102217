"""With this folder on PYTHONPATH, a deprecated call that covclust makes is an error, in every process.

PYTHONWARNINGS cannot do it, since it takes one module's name and no pattern.
"""

import warnings

for category in (DeprecationWarning, PendingDeprecationWarning, FutureWarning):
    warnings.filterwarnings("error", category=category, module=r"covclust\b")

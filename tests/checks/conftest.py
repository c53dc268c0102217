from dataclasses import replace

import numpy as np
import pytest
from studies import SIZE, case_of, returns_by


@pytest.fixture(scope="session")
def arriving():
    returns = returns_by(SIZE)
    returns.loc[:"2011-06", ["M1", "M7"]] = np.nan
    return replace(case_of(returns, "online"), clusters=2)

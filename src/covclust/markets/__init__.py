"""From dated series to the market study: monthly values, audit, datasets and comparison."""

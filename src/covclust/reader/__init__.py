"""Read dated series from files as vendors and spreadsheets save them. `reader` is the way in."""

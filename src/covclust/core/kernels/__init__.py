"""Vector lanes, panels, threads and compilation: speed, and nothing of the method."""

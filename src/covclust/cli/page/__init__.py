"""The page of `covclust cluster --report`, in the style of a study's report."""

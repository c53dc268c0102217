"""Datasets, ground truths and comparison, with the paper's printed numbers and claims."""

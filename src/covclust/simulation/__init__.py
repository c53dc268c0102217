"""Multifractional Brownian motion: its covariance, two samplers and the paper's experiment."""

"""Estimates of the Hurst index H, built on `measures/angular.py`. docs/hurst.md explains them."""

"""Prices from Yahoo Finance, kept as dated snapshots so that a study reruns offline."""

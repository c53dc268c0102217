"""What the workflow's rules run: load, call the package, save."""

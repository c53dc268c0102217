"""One module for each rule of the workflow: load, call the package, save."""

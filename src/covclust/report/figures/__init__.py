"""The figures, one kind to a module. Each has ``draw(results, *subject)``, and a `CAPTION` of plain text."""

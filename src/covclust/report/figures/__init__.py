"""The figures, one kind to a module. Each has ``draw(results, *subject)``, and a caption in ../captions."""

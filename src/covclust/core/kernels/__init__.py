"""Speed alone: compiled forms of what `measures` and `algorithms` define. docs/kernel.md explains."""

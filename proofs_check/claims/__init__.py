"""Claims about a model, each with evidence that is computed on the spot."""

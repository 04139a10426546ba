"""``refine``: from a strategy on a grid to the best numbers for its shape."""

"""Intervals, goodness of fit and the criteria of model choice."""

"""The figures that describe a linkage and its motion."""

"""Whole machines, composed of gears, shafts and plates."""

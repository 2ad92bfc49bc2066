"""Where every joint is, at any angle of the input."""

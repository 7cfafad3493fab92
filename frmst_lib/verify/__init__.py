"""Two independent checks of the formulas: a derivation by sympy, and a simulation."""

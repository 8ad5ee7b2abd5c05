"""Each standard's table of design load cases, and the simulations that a study expands to."""

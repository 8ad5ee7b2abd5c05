"""From a one-page specification to a complete first turbine."""

"""Rainflow, spectral and Markov fatigue, S-N curves and lifetime sums: arrays in, numbers out."""

"""Result files to time series."""

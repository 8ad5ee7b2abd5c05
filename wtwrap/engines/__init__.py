"""Engines turn a turbine and a load case into time series with OpenFAST's channel names and units."""

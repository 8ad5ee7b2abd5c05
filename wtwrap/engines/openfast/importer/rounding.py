"""Numbers as a turbine file should show them."""


def tidy(value: float) -> float:
    """Drop the noise of a product or a change of unit."""
    return float(f"{value:.8g}") + 0.0


def rounded(value: float) -> float:
    """Keep the digits that a derived value deserves."""
    return float(f"{value:.6g}") + 0.0

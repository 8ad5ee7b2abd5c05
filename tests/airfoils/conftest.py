import numpy as np
import pytest


@pytest.fixture(scope="session")
def rows():
    """A made-up section from -14 to 20 degrees: no lift at -2, a slope of 0.11 a degree, and stall at -10 and 12."""
    angle = np.arange(-14.0, 21.0)
    lift = np.interp(angle, [-14, -10, 12, 20], [-0.7, -0.88, 1.54, 1.14])
    drag = 0.007 + 0.00005 * angle**2 + 0.02 * np.maximum(angle - 12, 0)
    moment = -0.05 - 0.005 * np.maximum(angle - 12, 0)
    return np.column_stack([angle, lift, drag, moment]).round(5)


@pytest.fixture(scope="session")
def xfoil_text():
    def text(rows, millions=3.0, kind="fixed"):
        head = (
            f"\n   XFOIL   Version 6.99\n\n Calculated polar for: made up\n\n 1 1 Reynolds number {kind}\n\n"
            f" Mach =   0.000     Re = {millions:9.3f} e 6     Ncrit =   9.000\n\n"
            "   alpha    CL        CD       CDp       CM     Top_Xtr  Bot_Xtr\n"
            "  ------ -------- --------- --------- -------- -------- --------\n"
        )
        lines = (f"{a:8.3f}{cl:9.4f}{cd:10.5f}{cd / 2:10.5f}{cm:9.4f}   0.5000   0.6000\n" for a, cl, cd, cm in rows)
        return head + "".join(lines)

    return text

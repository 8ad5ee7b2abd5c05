"""OpenFAST 5.0.0 stops at a teeter with dry friction."""

import pytest

import wtwrap
from wtwrap.errors import InputError


def test_it_is_refused_by_its_key_before_the_solver_sees_it(tmp_path):
    turbine = wtwrap.load_turbine("awt27").replace(rotor={"teeter": {"friction": 100}})
    with pytest.raises(InputError, match=r"rotor\.teeter\.friction.*--engine builtin"):
        wtwrap.render(turbine, tmp_path)

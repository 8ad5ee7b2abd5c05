import pytest

import wtwrap

SMALL = {"rated_power": "10 kW", "rotor_diameter": 7, "hub_height": 30, "wind_class": "II"}
pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")


@pytest.mark.parametrize("key", ["blade_mass", "hub_mass", "nacelle_mass"])
def test_a_mass_in_tonnes_is_refused(key):
    large = {"rated_power": "3 MW", "rotor_diameter": 100, "hub_height": 80, "wind_class": "IIA"}
    with pytest.raises(ValueError, match="as in `70 t`"):
        wtwrap.Turbine(specification=large | {key: 70})


def test_one_more_airfoil_leaves_the_others_assumed():
    turbine = wtwrap.Turbine(specification=SMALL)
    name, airfoil = next(iter(turbine.rotor.airfoils.items()))
    assert (
        f"rotor.airfoils.{name}"
        in turbine.replace(rotor={"airfoils": {"spare": airfoil.replace(thickness=None)}}).assumed
    )


@pytest.mark.parametrize(
    ("engine", "direct"), [("builtin", True), pytest.param("openfast", False, marks=pytest.mark.solver)]
)
def test_a_small_turbine_runs(engine, direct, tmp_path):
    turbine = wtwrap.Turbine(specification=SMALL | {"direct_drive": direct})
    steady = {"dlc": "steady", "wind_speeds": [8], "duration": 1, "transient": 0}
    (case,) = wtwrap.run(wtwrap.Study(turbine=turbine, load_cases=[steady]), tmp_path, engine=engine).cases
    assert (case.status, case.warnings) == ("done", ())

"""What each of OpenFAST's parameters bears on, so that an override is known to be harmless or not."""

from collections.abc import Mapping
from typing import Any

from wtwrap.engines.openfast.catalogue import MODULES, Parameter, catalogue
from wtwrap.engines.openfast.fingerprints import standing_overrides
from wtwrap.engines.openfast.timing import OUTPUT_STEP
from wtwrap.model.study import Study
from wtwrap.model.turbine import Turbine

MASS = "mass"
STIFFNESS = "stiffness"
DAMPING = "damping"
GEOMETRY = "geometry"
AERODYNAMICS = "aerodynamics"
HYDRODYNAMICS = "hydrodynamics"
CONTROL = "control"
ENVIRONMENT = "environment"
SUBSTRUCTURE = "substructure"
RECORD = "record"
UNKNOWN = "simulation"

# By module, the names and [groups] of each subject. The first match counts, and `*` is the rest of the module.
# None marks what only steers the output, the integrator or the first instant of the transient.
EVERY_MODULE = (
    "Echo [Echo] [Output] [OUTPUTS] [Channels] [Output along the blades] [Pictures] [Member probes] [Joint probes]"
)
SUBJECTS: dict[str, dict[str | None, str]] = {
    "OpenFAST": {
        RECORD: "TMax TStart DT_Out",
        None: "[Time stepping] Patm Pvap",
        STIFFNESS: "CompElast BDBldFile EDFile",
        AERODYNAMICS: "CompAero AeroFile MirrorRotor",
        HYDRODYNAMICS: "CompHydro HydroFile",
        CONTROL: "CompServo ServoFile",
        SUBSTRUCTURE: "CompSub SubFile CompMooring MooringFile CompSoil SoilFile",
        ENVIRONMENT: "[Environment] CompInflow InflowFile CompSeaSt SeaStFile CompIce IceFile MHK",
    },
    "ElastoDyn": {
        None: "[Integration] OoPDefl IPDefl TeetDefl TTDspFA TTDspSS AzimB1Up ShftGagL NcIMUxn NcIMUyn NcIMUzn",
        CONTROL: "GenDOF PitchDOF BlPitch RotSpeed NacYaw Azimuth GBoxEff GBRatio",
        MASS: "[Masses] HubCM NacCMxn NacCMyn NacCMzn PtfmCMxt PtfmCMyt PtfmCMzt",
        DAMPING: "[Yaw friction] DTTorDmp TeetDmp TeetCDmp",
        GEOMETRY: "[Geometry] [State at time zero]",
        STIFFNESS: "*",
    },
    "ElastoDynBlade": {DAMPING: "BldFlDmp BldEdDmp", MASS: "AdjBlMs", STIFFNESS: "*"},
    "ElastoDynTower": {DAMPING: "TwrFADmp TwrSSDmp", MASS: "AdjTwMa [Point masses]", STIFFNESS: "*"},
    "BeamDyn": {None: "[Integration]", GEOMETRY: "[Axis]", STIFFNESS: "*"},
    "BeamDynBlade": {DAMPING: "damp_type [Damping by stiffness] [Damping by mode]", STIFFNESS: "*"},
    "StC": {None: "[State at time zero]", MASS: "StC_X_M StC_Y_M StC_Z_M StC_Omni_M", DAMPING: "*"},
    "AeroDyn": {None: "CompAA AA_InputFile CavitCheck Patm Pvap MaxIter", ENVIRONMENT: "[Air]", AERODYNAMICS: "*"},
    "AeroDynBlade": {AERODYNAMICS: "*"},
    "Airfoil": {None: "BL_file Outline NonDimArea", AERODYNAMICS: "*"},
    "AeroAcoustics": {None: "*"},
    "InflowWind": {None: "NWindVel WindVxiList WindVyiList WindVziList", CONTROL: "[Lidar]", ENVIRONMENT: "*"},
    "ServoDyn": {STIFFNESS: "YawSpr PitSpr", DAMPING: "YawDamp PitDamp [Tuned dampers]", CONTROL: "*"},
    "SeaState": {ENVIRONMENT: "*"},
    "HydroDyn": {HYDRODYNAMICS: "*"},
    "SubDyn": {None: "SDdeltaT IntMethod", SUBSTRUCTURE: "*"},
    "SubDynSoil": {SUBSTRUCTURE: "*"},
    "MoorDyn": {None: "dtM", SUBSTRUCTURE: "*"},
    "Furling": {GEOMETRY: "*"},
    "TailFin": {AERODYNAMICS: "*"},
}


def parameter_of(key: str) -> Parameter | None:
    """Find an override's parameter as a deck does: in any letter case, and with or without its index."""
    place = key.partition(".")[0].lower()
    name = key.rpartition(".")[2].lower()
    module = next((module for module in MODULES if module.lower() == place), None)
    parameters = catalogue(module).values() if module else ()
    return next((each for each in parameters if name in (each.name.lower(), _stem(each).lower())), None)


def subject_of(key: str, value: Any) -> str | None:
    """Return what an override changes, or None if it is harmless. What is not known to be harmless counts.

    >>> subject_of("elastodyn.nacmass", 3e5), subject_of("ElastoDyn.OutList", ["TipDxc1"])
    ('mass', None)
    """
    if not (parameter := parameter_of(key)):
        return SUBSTRUCTURE if key.startswith("SubDyn.") else UNKNOWN
    if parameter.name == "DT_Out" and (isinstance(value, str) or (isinstance(value, float) and value <= OUTPUT_STEP)):
        return None
    subjects = SUBJECTS[parameter.module]
    named = [subject for subject, names in subjects.items() if _is_among(parameter, names)]
    if named:
        return named[0]
    if _is_among(parameter, EVERY_MODULE):
        return None
    return next((subject for subject, names in subjects.items() if names == "*"), UNKNOWN)


def by_subject(overrides: Mapping[str, Any]) -> dict[str, list[str]]:
    """Sort the keys that are not harmless by what they change."""
    found: dict[str, list[str]] = {}
    for key, value in overrides.items():
        if subject := subject_of(key, value):
            found.setdefault(subject, []).append(key)
    return found


def own_overrides(turbine: Turbine) -> dict[str, Any]:
    """Return all that the turbine hands to OpenFAST past the model."""
    return {**standing_overrides(turbine), **turbine.attachments}


def in_force(study: Study) -> dict[str, Any]:
    """Return the turbine's overrides with the study's over them, by the catalogue's spelling."""
    return {spelt(key): value for key, value in (*own_overrides(study.turbine).items(), *study.overrides.items())}


def spelt(key: str) -> str:
    parameter = parameter_of(key)
    return f"{parameter.module}.{parameter.name}" if parameter else key


def _stem(parameter: Parameter) -> str:
    return parameter.name.partition("(")[0]


def _is_among(parameter: Parameter, names: str) -> bool:
    return f"[{parameter.group}]" in names or _stem(parameter) in _outside_brackets(names)


def _outside_brackets(names: str) -> list[str]:
    return [word for part in names.split("[") for word in part.rpartition("]")[2].split()]

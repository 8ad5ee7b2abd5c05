"""Which parameters name a file, when the solver opens it, and what it holds."""

from collections.abc import Mapping
from typing import Any

Values = Mapping[str, Any]
# Besides the catalogue's modules
TEXT = "text"
WIND = "wind"
CONTROLLER = "controller"
POTENTIAL = "potential flow"
LIBRARY_SWITCHES = ("PCMode", "VSContrl", "HSSBrMode", "YCMode", "AfCmode", "CCmode")
FORCES_FROM_FILE = 6  # of StC_DOF_MODE
# Texts that are read value by value where the catalogue can hold all that they say, and else carried as they are
CATALOGUED_TEXTS = {
    **{f"BDBldFile({blade})": "BeamDyn" for blade in (1, 2, 3)},
    "BldFile": "BeamDynBlade",
    **{f"{part}StCfiles": "StC" for part in "BNTS"},
}


def uses_library(servo: Values) -> bool:
    return any(servo[name] == 5 for name in LIBRARY_SWITCHES)


def links(module: str, values: Values, blades: int = 3) -> dict[str, str]:
    """Return what each file that is in use holds, by the parameter that names it."""

    def on(name: str, *settings: Any) -> bool:
        return values[name] in settings if settings else bool(values[name])

    def each(name: str, kind: str | bool) -> dict[str, str | bool]:
        return {f"{name}({blade})": kind for blade in range(1, blades + 1)}

    found: dict[str, str | bool] = {}
    match module:
        case "OpenFAST":
            found = {
                "EDFile": TEXT if on("CompElast", 3) else "ElastoDyn",
                **each("BDBldFile", on("CompElast", 2) and TEXT),
                "InflowFile": on("CompInflow", 1) and "InflowWind",
                "AeroFile": on("CompAero") and (TEXT if on("CompAero", 1) else "AeroDyn"),
                "ServoFile": on("CompServo") and "ServoDyn",
                "SeaStFile": on("CompSeaSt") and "SeaState",
                "HydroFile": on("CompHydro") and "HydroDyn",
                "SubFile": on("CompSub") and ("SubDyn" if on("CompSub", 1) else TEXT),
                "MooringFile": on("CompMooring") and TEXT,
                "IceFile": on("CompIce") and TEXT,
                "SoilFile": on("CompSoil") and TEXT,
            }
        case "ElastoDyn":
            found = each("BldFile", "ElastoDynBlade") | {"FurlFile": on("Furling") and "Furling"}
            found["TwrFile"] = "ElastoDynTower"
        case "BeamDyn":
            found = {"BldFile": TEXT}
        case "StC":
            found = {"PrescribedForcesFile": on("StC_DOF_MODE", FORCES_FROM_FILE) and TEXT}
        case "AeroDyn":
            found = {
                "AA_InputFile": on("CompAA") and "AeroAcoustics",
                "OLAFInputFileName": on("Wake_Mod", 3) and TEXT,
                "AFNames": "Airfoil",
                **each("ADBlFile", "AeroDynBlade"),
                "TFinFile": on("TFinAero") and "TailFin",
            }
        case "AeroAcoustics":
            found = {"ObserverLocations": TEXT}
        case "InflowWind":
            found = {"Filename_Uni": on("WindType", 2) and WIND, "FileName_BTS": on("WindType", 3) and WIND}
            found |= {f"FileName_{axis}": on("WindType", 5) and WIND for axis in "uvw"}
            found["FileNameRoot"] = on("WindType", 4, 7) and WIND
        case "ServoDyn":
            found = {f"{part}StCfiles": on(f"Num{part}StC") and TEXT for part in "BNTS"}
            found |= dict.fromkeys(("DLL_FileName", "DLL_InFile"), uses_library(values) and CONTROLLER)
        case "SeaState":
            found = {"WvKinFile": on("WaveMod", 5, 6, 7) and TEXT}
        case "HydroDyn":
            found = {"PotFile": on("PotMod", 1) and POTENTIAL}
    return {name: kind for name, kind in found.items() if isinstance(kind, str)}


def suffixes(name: str, values: Values) -> list[str] | None:
    """Where a parameter names a family of files, list those that are needed."""
    if name == "FileNameRoot" and values["WindType"] == 4:
        return [".wnd", ".sum"]
    if name == "WvKinFile" and values["WaveMod"] != 7:
        return [".Elev"]
    if name != "PotFile":
        return None
    fitted = [".ss"] * (values["RdtnMod"] == 2) + [".ssexctn"] * (values["ExctnMod"] == 2)
    return [".1", ".hst", ".3", *fitted]  # HydroDyn opens the .3 even where it does not use it

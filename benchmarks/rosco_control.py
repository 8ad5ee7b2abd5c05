"""ROSCO as wtwrap tunes it: its gains beside the published ones, and its runs on both engines, behind the supervisor.

    python benchmarks/rosco_control.py DIR [gains] [steady] [events] [idling] [features] [afloat]

It needs the extra `rosco`, and for `gains` the public decks. Runs that are finished in DIR are used again.
"""

import re
import sys
import warnings
from pathlib import Path

import numpy as np

import wtwrap
from wtwrap.control.rosco.tuning import PARAMETER_FILE, rosco_files
from wtwrap.model.controller import Controller
from wtwrap.sited_turbine import SitedTurbine

DECKS = Path(__file__).parents[2] / "shared" / "decks"
PUBLISHED = {"nrel5mw-land": "v5.0_nrel5mw_land", "iea15-monopile": "v5.0_iea15_monopile"}
SCALARS = ("VS_RtTq", "VS_Rgn2K", "VS_TSRopt", "VS_KP", "VS_KI", "F_LPFCornerFreq", "WE_Jtot")
ENGINES = ("builtin", "openfast")
SHORT = {"dlc": "steady", "wind_speeds": [16], "transient": 0}
EVENTS = {
    "normal stop": SHORT | {"duration": 25, "events": {"normal-stop": 5}},
    "grid loss": SHORT | {"duration": 15, "events": {"grid-loss": 5}},
    "pitch runaway": SHORT | {"duration": 20, "events": {"pitch-runaway": 5}},
    "start-up": SHORT | {"duration": 60, "events": {"start-up": 0}},
}
STORM = SHORT | {"wind_speeds": [30], "duration": 8, "events": {"idling": 0}, "yaw_control": True, "yaw_errors": [20]}
STEERING = {"Y_ControlMode": "1", "Y_ErrThresh": "4 4", "Y_Rate": "0.0087", "F_YawErr": "0.2"}
ZONE = {"lower_speed": 8.5, "upper_speed": 10}  # rpm
FEATURES = {
    "none": ({}, [8, 11.5]),
    "peak_shaving": ({"peak_shaving": 0.8}, [11.5]),
    "exclusion_zone": ({"exclusion_zone": ZONE}, [8]),
    "gains.optimal": ({"gains": {"optimal": 2.0}}, [8]),
}


def with_rosco(preset, **keys):
    return wtwrap.load_turbine(preset).replace(controller={"library": "rosco", **keys})


def outputs(folder, turbine, entry, engine, **study):
    run = wtwrap.run(wtwrap.Study(turbine=turbine, load_cases=[entry], **study), folder / engine, engine=engine, jobs=1)
    assert not run.failed, run.failed[0].diagnosis
    return [(case, run.output(case.id)) for case in run.cases]


def values_of(text):
    lines = re.findall(r"(?m)^([-+.\deE \t]+)! *(\w+)", text)
    return {name: np.array(numbers.split(), dtype=float) for numbers, name in lines}


def tuned_text(turbine):
    sited = SitedTurbine.at(turbine)
    rocking = sited.afloat.rocking if sited.afloat else None
    return rosco_files(sited.operation, sited.tuning, sited.modes, rocking, sited.site.air_density)[PARAMETER_FILE]


def gains(_):
    for preset, deck in PUBLISHED.items():
        theirs = values_of(next((DECKS / deck).rglob("*DISCON.IN")).read_text())
        ours = values_of(tuned_text(with_rosco(preset)))
        print(f"{preset}: ours, published")
        for name in SCALARS:
            print(f"  {name:<20}{ours[name][0]:>12.4g}{theirs[name][0]:>12.4g}")
        for name in ("PC_GS_KP", "PC_GS_KI"):
            for pitch in (5, 12, 20):
                both = [np.interp(np.radians(pitch), each["PC_GS_angles"], each[name]) for each in (ours, theirs)]
                print(f"  {f'{name}, {pitch} deg':<20}{both[0]:>12.4g}{both[1]:>12.4g}")


def settled(label, turbine, case, output):
    point = SitedTurbine.at(turbine).operation.at(case.wind_speed)
    mean = output.mean()
    print(
        f"{label:<26}{case.wind_speed:>5g} m/s {mean['RotSpeed']:6.2f} rpm (std {output['RotSpeed'].std():.3f})"
        f" {mean['BldPitch1']:5.2f} deg {mean['GenPwr']:6.0f} kW; the steady curve has"
        f" {point.rotor_speed[0] * 30 / np.pi:.2f}, {np.degrees(point.pitch[0]):.2f}, {point.power[0] / 1e3:.0f}"
    )


def steady(folder):
    entry = {"dlc": "steady", "wind_speeds": [8, 18], "transient": 40, "duration": 20}
    for preset, engines in (("nrel5mw-land", ENGINES), ("iea15-monopile", ENGINES[:1])):
        turbine = with_rosco(preset)
        for engine in engines:
            for case, output in outputs(folder / preset, turbine, entry, engine):
                settled(f"{preset}, {engine}", turbine, case, output)


def events(folder):
    for name, entry in EVENTS.items():
        for engine in ENGINES:
            ((case, output),) = outputs(folder / name, with_rosco("nrel5mw-land"), entry, engine)
            rate = np.abs(np.diff(output["BldPitch1"]) / np.diff(output.index)).max()
            last = output.iloc[-1]
            print(
                f"{name:<20}{engine:<9} at most {output['RotSpeed'].max():5.2f} rpm, {rate:.1f} deg/s and"
                f" {output['TwrBsMyt'].abs().max() / 1e3:5.1f} MN m at the base; ends at {last['RotSpeed']:5.2f} rpm,"
                f" {last['BldPitch1']:4.1f} deg, {last['GenPwr']:4.0f} kW",
                *(warning for warning in case.warnings if "the turbine" in warning),
            )


def with_edited_file(folder, preset, changes):
    """Take the tuned files away as a user would, and return the turbine that names them."""
    tuned = with_rosco(preset)
    wtwrap.render(tuned, folder, force=True)
    text = (folder / PARAMETER_FILE).read_text()
    for name, value in changes.items():
        text = re.sub(rf"(?m)^.*! {name} ", f"{value} ! {name} ", text)
    (folder / "edited.IN").write_text(text)
    return tuned.replace(controller=Controller(library="rosco", parameters=(folder / "edited.IN").absolute()))


def idling(folder):
    steering = with_edited_file(folder / "deck", "nrel5mw-land", STEERING)
    for label, turbine in (("tuned", with_rosco("nrel5mw-land")), ("its own yaw control", steering)):
        for engine in ENGINES:
            ((_, output),) = outputs(folder / label, turbine, STORM, engine)
            print(
                f"idling in a storm, {label}, {engine}: at least {output['BldPitch1'].min():.1f} deg, at most"
                f" {output['GenTq'].abs().max():g} kN m, and the nacelle ends at {output['NacYaw'].iloc[-1]:.1f} deg"
            )


def features(folder):
    for name, (keys, winds) in FEATURES.items():
        turbine = with_rosco("nrel5mw-land", **keys)
        entry = {"dlc": "steady", "wind_speeds": winds, "transient": 120, "duration": 20}
        for case, output in outputs(folder / name, turbine, entry, "builtin"):
            settled(name, turbine, case, output)
    entry = {"dlc": "1.2", "wind_speeds": [16], "seeds": 1, "transient": 30, "duration": 300}
    for damping in (None, 0.1):
        turbine = with_rosco("nrel5mw-land", tower_damping=damping)
        ((_, output),) = outputs(folder / f"damping {damping}", turbine, entry, "builtin", wind_points=9)
        velocity = np.gradient(output["TTDspFA"], output.index)
        print(f"tower_damping {damping}: the top's velocity has a std of {velocity.std():.4f} m/s in turbulence")


def afloat(folder):
    """Let the platform go from 7 degrees of pitch, above rated wind, with the feedback and without."""
    without = with_edited_file(folder / "deck", "nrel5mw-spar", {"Fl_Mode": "0"})
    entry = {"dlc": "steady", "wind_speeds": [14], "transient": 0, "duration": 90}
    for label, turbine in (("with", with_rosco("nrel5mw-spar")), ("without", without)):
        overrides = {"ElastoDyn.PtfmPitch": 7}
        ((_, output),) = outputs(folder / label, turbine, entry, "openfast", overrides=overrides)
        swings = [np.ptp(output.loc[start : start + 30, "PtfmPitch"]) for start in (0, 30, 60)]
        print(f"{label} feedback: swings of {np.round(swings, 2)} deg, and at most {output['RotSpeed'].max():.2f} rpm")


if __name__ == "__main__":
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    parts = {part.__name__: part for part in (gains, steady, events, idling, features, afloat)}
    for name in sys.argv[2:] or parts:
        parts[name](Path(sys.argv[1]) / name)

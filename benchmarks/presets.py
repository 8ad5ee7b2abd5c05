"""Set each preset beside its public deck on OpenFAST: masses, steady power and thrust, and a floater's free decay.

    python benchmarks/presets.py DIR [PRESET...]

Both decks start from the preset's steady state, in wind with no shear and a calm sea. The public deck keeps its own
generator, or has ROSCO, or else wtwrap's controller in place of one that is absent.
"""

import re
import subprocess
import sys
import warnings
from itertools import product
from pathlib import Path

import numpy as np
from scipy import optimize

import wtwrap
from wtwrap.control.library import controller_library, own_library
from wtwrap.engines.openfast.catalogue import catalogue
from wtwrap.engines.openfast.deck import Deck
from wtwrap.engines.openfast.inputs import DeckWriter
from wtwrap.engines.openfast.reader.file_references import CONTROLLER
from wtwrap.engines.openfast.reader.read_deck import read_deck
from wtwrap.engines.openfast.render import render_deck
from wtwrap.engines.openfast.solver import find_solver
from wtwrap.engines.openfast.stand_ins import add_stand_ins
from wtwrap.files import write_atomic
from wtwrap.loadcases.expand import expand
from wtwrap.model.controller import Controller

DECKS = Path(__file__).parents[2] / "shared" / "decks"
PUBLIC = {  # its deck, two winds, and the seconds to run
    "swrt": ("v4dev_swrt/*EDC01", (6, 9), 16),
    "uae-vi": ("v4dev_uae_vi/*Upwind*", (7, 15), 6),
    "aoc15-50": ("v4dev_aoc15_50/*YFree*", (8, 16), 8),
    "awt27": ("v4dev_awt27/*YFree_WSt", (8, 16), 8),
    "windpact1p5": ("v4dev_windpact1p5/*VSP_WTurb", (8, 16), 40),
    "iea15-monopile": ("v5.0_iea15_monopile/*Monopile", (8, 16), 60),
    "nrel5mw-land": ("v5.0_nrel5mw_land/NREL-5MW", (8, 16), 40),
    "nrel5mw-monopile": ("v4dev_nrel5mw_oc3monopile/5MW_OC3*", (8, 16), 30),
    "nrel5mw-spar": ("v4dev_nrel5mw_oc3spar/5MW_OC3*", (8, 16), 30),
    "nrel5mw-semi": ("v4dev_nrel5mw_oc4semi/*WavesWN", (8, 16), 30),
    "nrel5mw-tlp": ("v4dev_nrel5mw_tlp/5MW_TLP*", (8, 16), 30),
    "nrel5mw-barge": ("v4dev_nrel5mw_itibarge/5MW_ITI*", (8, 16), 30),
}
MASSES = ("Rotor Mass", "Tower-top Mass", "Tower Mass")
PUSHES = {"PtfmSurge": 4, "PtfmHeave": 0.3, "PtfmPitch": 1.5, "PtfmYaw": 1.5}  # m and deg, from rest
TENDON_PUSHES = {"PtfmSurge": 2, "PtfmHeave": 0.02, "PtfmPitch": 0.05, "PtfmYaw": 1}
STILL = {"OpenFAST.CompAero": 0, "OpenFAST.CompInflow": 0, "OpenFAST.CompServo": 0, "ElastoDyn.RotSpeed": 0}
STILL |= {f"ElastoDyn.{name}": False for name in ("FlapDOF1", "FlapDOF2", "EdgeDOF", "DrTrDOF", "GenDOF", "YawDOF")}
STILL |= {"ElastoDyn.TTDspFA": 0, "ElastoDyn.TTDspSS": 0, "ElastoDyn.PtfmRoll": 0, "ElastoDyn.PtfmSway": 0}
DECAY_SECONDS = 280


def both_decks(name: str, wind: float, seconds: float, controlled: bool = True) -> tuple[Deck, Deck]:
    case = {"dlc": "steady", "wind_speeds": [wind], "duration": seconds, "transient": 0, "sea": "still"}
    study = wtwrap.Study(turbine=name, site={"shear_exponent": 0}, load_cases=[case])
    inputs, read = DeckWriter(study).inputs(expand(study)[0]), read_deck(next(DECKS.glob(f"{PUBLIC[name][0]}/*.fst")))
    ours, theirs = inputs.deck, read.deck
    ours.texts["controller.in"], ours.copies[ours["ServoDyn"]["DLL_FileName"]] = (
        inputs.texts["controller.in"],
        own_library(),
    )
    read.absences = read.absent(CONTROLLER) if "semi" not in name else read.absences
    settings = {
        "InflowWind.WindType": 1,
        "InflowWind.HWindSpeed": wind,
        "InflowWind.PLexp": 0,
        "ElastoDyn.GenDOF": True,
    }
    settings |= {f"OpenFAST.{key}": ours["OpenFAST"][key] for key in ("TMax", "TStart", "AirDens", "OutFileFmt")}
    settings |= {"ElastoDyn.OutList": "RotThrust", "ServoDyn.OutList": "GenPwr", "ElastoDyn.SumPrint": True}
    settings |= {"ServoDyn.TYawManS": 9999, "ServoDyn.TPitManS": 9999}
    settings |= {
        f"ElastoDyn.{p.name}": ours["ElastoDyn"][p.name]
        for p in catalogue("ElastoDyn").values()
        if "time zero" in p.group
    }
    if "SeaState" in theirs:
        settings |= {"SeaState.WaveMod": 0, "SeaState.WvDiffQTF": False, "SeaState.WvSumQTF": False}
        settings |= {f"HydroDyn.{key}": 0 for key in ("ExctnMod", "ExctnDisp", "DiffQTF", "SumQTF", "WaveDisp")}
    for key, value in settings.items():
        theirs.override(key, value, Path())
    if name in ("iea15-monopile", "nrel5mw-land"):
        theirs["ServoDyn"]["DLL_FileName"] = str(
            controller_library(Controller(library="rosco", parameters=Path(__file__)))
        )
    elif controlled and read.absent(CONTROLLER):
        read.absences = [absence for absence in read.absences if absence.kind != "wind"]
        add_stand_ins(read)
    if "semi" in name:  # whose .3 file is absent, and not needed in a calm
        for file in (DECKS / "v4dev_nrel5mw_oc4semi").rglob("marin_semi.*"):
            theirs.copies[file.name] = file
        periods = [
            period
            for period in dict.fromkeys(
                line.split()[0] for line in theirs.copies["marin_semi.1"].read_text().splitlines()
            )
            if float(period) > 0
        ]
        theirs.texts["marin_semi.3"] = "".join(f"{p} {heading} 1 0 0 0 0\n" for p in periods for heading in (-180, 180))
    return ours, theirs


def simulate(deck: Deck, folder: Path):
    for name, content in (render_deck(deck) | {name: path.read_bytes() for name, path in deck.copies.items()}).items():
        write_atomic(folder / name, content)
    done = subprocess.run([find_solver().path, deck.main_file], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-800:]
    summary = next(folder.glob("*.ED.sum")).read_text()
    masses = {name: float(re.search(rf"{name} +\(kg\) +(\S+)", summary)[1]) for name in MASSES}
    return wtwrap.read_output(next(folder.glob("*.outb"))), masses


def period(signal, expected: float) -> float:
    """Fit a damped cosine, from the spectrum's peak within an octave: surge shows in a tendon's heave and pitch."""
    time, values = signal.index.to_numpy(), signal.to_numpy()
    spectrum = np.abs(np.fft.rfft(values - values.mean(), 16 * values.size))
    frequencies = np.fft.rfftfreq(16 * values.size, time[1] - time[0])
    start = frequencies[(spectrum * (np.abs(frequencies * expected - 1.25) < 0.75)).argmax()]

    def misfit(guess):
        wave = np.exp((2j * np.pi * guess[0] - abs(guess[1])) * time)
        basis = np.column_stack([wave.real, wave.imag, np.ones_like(time)])
        return basis @ np.linalg.lstsq(basis, values)[0] - values

    return 1 / optimize.least_squares(misfit, [start, 0.05 * start], x_scale=start).x[0]


def with_moordyn(theirs: Deck, ours: Deck) -> None:
    """MAP++ has no drag. NREL's MoorDyn file for the barge has the same chains, with these coefficients."""
    ours["MoorDyn"]["LineTypes"] = [[*row[:6], 1.6, 1.0, 0.1, 0.0] for row in ours["MoorDyn"]["LineTypes"]]
    theirs.texts["lines.dat"] = render_deck(ours)["MoorDyn.dat"]
    theirs["OpenFAST"]["CompMooring"], theirs["OpenFAST"]["MooringFile"] = 3, "lines.dat"


def decay(name: str, folder: Path) -> None:
    rest, periods = wtwrap.modes(name).frequency, []
    pushes = TENDON_PUSHES if "tlp" in name else PUSHES
    expected = {key: 1 / rest[f"platform-{key[4:].lower()}"] for key in pushes}
    decks = dict(zip(("preset", "public"), both_decks(name, 8, DECAY_SECONDS, controlled=False), strict=True))
    if "barge" in name:
        spare, decks["public-moordyn"] = both_decks(name, 8, DECAY_SECONDS, controlled=False)
        with_moordyn(decks["public-moordyn"], spare)
    for label, deck in decks.items():
        for key, value in (STILL | {f"ElastoDyn.{key}": value for key, value in pushes.items()}).items():
            deck.override(key, value, Path())
        deck.override("ElastoDyn.OutList", list(pushes), Path())
        if label != "preset":  # with the yaw held, its own loose coupling is stable, and quicker
            deck["OpenFAST"]["ModCoupling"] = 1
        output = simulate(deck, folder / f"decay-{label}")[0]
        output = output.loc[:, ~output.columns.duplicated()]
        periods.append({key: period(output[key], expected[key]) for key in pushes})
    for (label, found), key in product(list(zip(decks, periods, strict=True))[1:], pushes):
        ours, theirs, model = periods[0][key], found[key], expected[key]
        print(
            f"{name} {key}: {ours:.2f} s against {label} {theirs:.2f} ({ours / theirs - 1:+.1%}); `modes` {model:.2f}",
            flush=True,
        )


def main() -> None:
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    for name in sys.argv[2:] or PUBLIC:
        folder, (_, winds, seconds) = Path(sys.argv[1]) / name, PUBLIC[name]
        for wind in winds:
            runs = [simulate(deck, folder / f"{wind}-{n}") for n, deck in enumerate(both_decks(name, wind, seconds))]
            ours, theirs = (
                {c: out.loc[seconds / 2 :, c].mean().mean() for c in ("GenPwr", "RotThrust")} | m for out, m in runs
            )
            shown = (
                f"{key} {theirs[key]:.5g} {ours[key] / theirs[key] - 1:+.1%}"
                for key in ours
                if wind == winds[0] or key not in MASSES
            )
            print(f"{name} at {wind} m/s: {', '.join(shown)}", flush=True)
        if wtwrap.load_turbine(name).floater:
            decay(name, folder)


if __name__ == "__main__":
    main()

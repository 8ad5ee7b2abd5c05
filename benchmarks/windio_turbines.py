"""Set the IEA 15 and 22 MW, read from windIO, beside their published figures, and take each out and in again.

    python benchmarks/windio_turbines.py DIR [IEA15_REPOSITORY IEA22_REPOSITORY]

It reads the examples of the windIO package, which are of version 2, and the preset. With copies of IEAWindSystems'
IEA-15-240-RWT and IEA-22-280-RWT it reads their files too, which are of version 1, and compares the blades with
those of their OpenFAST decks.

The masses and thrusts are those of each repository's tables, and the frequencies those of the reports, which give two
digits. The 15 MW's thrust is WISDEM's, of a blade that does not twist and with no shaving. The 22 MW's is HAWC2's, of a
blade that twists and with shaving. Neither has the rotor's weight in it.
"""

import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import windIO

import wtwrap
from wtwrap.model.base import column
from wtwrap.structure.blade_sections import inertia_at, stiffness_at
from wtwrap.windio.read import read_windio
from wtwrap.windio.remainder import same


class Published(NamedTuple):
    file: str
    folder: str  # of the repository's windIO files
    rotor_and_nacelle: float  # t
    tower: float
    monopile: float  # down to its toe, with the transition piece
    frequency: float  # Hz
    thrust: float  # kN
    wind_speed: float  # m/s, of that thrust
    twists: bool  # the blade that gave it


TURBINES = {
    "IEA 15 MW": Published("IEA-15-240-RWT", "WT_Ontology", 943.7, 853.5, 1309.9, 0.17, 2447, 10.658, twists=False),
    "IEA 22 MW": Published("IEA-22-280-RWT", "windIO", 1206, 1574, 2097, 0.16, 2738, 11, twists=True),
}


def differences(turbine: wtwrap.Turbine, buried_mass: float | None, published: Published) -> dict[str, float]:
    """In per cent."""
    pile = turbine.monopile.mass + turbine.monopile.transition_mass + (buried_mass or np.nan)

    def thrust(twists: bool) -> float:
        return wtwrap.curve(turbine.replace(rotor={"blade": {"torsion": twists}}), [published.wind_speed]).thrust.item()

    ratios = {
        "rotor and nacelle": (turbine.rotor.mass + turbine.nacelle.mass) / 1e3 / published.rotor_and_nacelle,
        "tower": turbine.tower.mass / 1e3 / published.tower,
        "monopile": pile / 1e3 / published.monopile,
        "frequency": wtwrap.modes(turbine).frequency.iloc[0] / published.frequency,
        "thrust": thrust(published.twists) / published.thrust,
        "thrust, other blade": thrust(not published.twists) / published.thrust,
    }
    return {name: round(100 * (ratio - 1), 1) for name, ratio in ratios.items()}


def comes_back(source: Path | str, out: Path) -> bool:
    wtwrap.export(source, out, force=True)
    before, after = (wtwrap.load_turbine(each).model_dump(mode="json", exclude={"source"}) for each in (source, out))
    return same(before, after)


def numbers_of(path: Path, width: int) -> np.ndarray:
    """Return the lines of a deck's file that have this many numbers, or more."""
    rows = []
    for line in path.read_text().splitlines():
        try:
            rows.append([float(word) for word in line.split()])
        except ValueError:
            continue
    return np.array([row[:width] for row in rows if len(row) >= width])


def beside_deck(turbine: wtwrap.Turbine, folder: Path) -> str:
    """The greatest differences, which a wrong axis or sign would make large."""
    blade = turbine.rotor.blade
    deck = numbers_of(next(folder.glob("*AeroDyn15_blade.dat")), 7)
    span = column(blade.aerodynamics, "span")
    outboard = span > 0.2 * blade.length  # nearer the root, each samples the aerodynamic centre in its own way
    found = []
    for name, place in (("out_of_plane_offset", 1), ("in_plane_offset", 2), ("twist", 4), ("chord", 5)):
        theirs = np.interp(span, deck[:, 0], deck[:, place])
        found.append(f"{name} {np.abs(column(blade.aerodynamics, name) - theirs)[outboard].max():.2f}")
    path = next(path for path in folder.iterdir() if path.name.lower().endswith("beamdyn_blade.dat"))
    rows = numbers_of(path, 6)[1:].reshape(-1, 2, 6, 6)
    places = [line.split() for line in path.read_text().splitlines()[10:]]
    fractions = np.array([float(words[0]) for words in places if len(words) == 1])
    middle = (fractions > 0.2) & (fractions < 0.9)
    for name, at, theirs in (("stiffness", stiffness_at, rows[middle, 0]), ("inertia", inertia_at, rows[middle, 1])):
        scale = np.sqrt(np.einsum("sii,sjj->sij", theirs, theirs))
        found.append(f"{name} {100 * np.abs((at(blade.beam, fractions[middle]) - theirs) / scale).max():.1f} %")
    return ", ".join(found)


def main(folder: Path, repositories: list[Path]) -> None:
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    examples = Path(windIO.turbine_ex.__file__).parent
    rows = {}
    for index, (name, published) in enumerate(TURBINES.items()):
        files = {"windIO's example": examples / f"{published.file}.yaml"}
        if repositories:
            files["its repository"] = repositories[index] / published.folder / f"{published.file}.yaml"
        for origin, path in files.items():
            read = read_windio(path)
            row = differences(read.turbine, read.buried.mass, published)
            out = folder / f"{published.file}-{read.version}.yaml"
            scaled = "nacelle.mass" in read.turbine.assumed
            rows[name, origin] = row | {"nacelle assumed": scaled, "comes back": comes_back(path, out)}
        if repositories:
            deck = repositories[index] / "OpenFAST" / published.file
            print(f"{name} beside its deck, in m, degrees and % of the diagonal: {beside_deck(read.turbine, deck)}")
    row = differences(wtwrap.load_turbine("iea22-monopile"), None, TURBINES["IEA 22 MW"])
    rows["IEA 22 MW", "preset"] = row | {"comes back": comes_back("iea22-monopile", folder / "preset.yaml")}
    print("Differences from the published figures, in %", pd.DataFrame(rows).T.to_string(na_rep=""), sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])

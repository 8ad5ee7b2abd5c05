"""An imported turbine's masses, frequencies and steady curve, beside short runs of the original on OpenFAST."""

import math
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import Event

import numpy as np
from pydantic import ValidationError

from wtwrap.constants import RPM
from wtwrap.engines.openfast.importer import original_decks, original_runs
from wtwrap.engines.openfast.importer.blade import BEAMDYN
from wtwrap.engines.openfast.importer.original_decks import OriginalControl
from wtwrap.engines.openfast.reader.difference import meaning
from wtwrap.engines.openfast.reader.read_deck import ReadDeck
from wtwrap.engines.openfast.solver import Solver, find_solver, locate_solver
from wtwrap.engines.openfast.versions import written_version
from wtwrap.errors import InputError, WtwrapError
from wtwrap.files import PathLike
from wtwrap.model.site import Site
from wtwrap.model.turbine import Turbine
from wtwrap.sited_turbine import SitedTurbine

# How far the model may be from the original before the turbine gets a caution, in per cent
MASS_LIMIT = 2.0
TOWER_FREQUENCY_LIMIT = 3.0
BLADE_FREQUENCY_LIMIT = 5.0
CURVE_LIMIT = 5.0
SHARES_OF_RATED = (0.7, 0.95, 1.4)  # the winds compared: below rated, near the peak of thrust, and above
SETTLING_UNDER_CONTROL = 30.0  # s, for ROSCO's estimate of the wind
SETTLING_WHEN_HELD = 5.0  # s, for the blades to bend
LEAST_WINDOW = 2.0  # s that are averaged, made up to whole passages of a blade
TONNE = 1e3
HELD = OriginalControl("speed and pitch held")


@dataclass(frozen=True)
class Compared:
    """One quantity, in the model and in the original. `limit` is in per cent."""

    quantity: str
    unit: str
    model: float
    original: float
    limit: float

    @property
    def difference(self) -> float:
        """In per cent of the original."""
        return 100 * (self.model / self.original - 1)

    @property
    def differs(self) -> bool:
        return abs(self.difference) > self.limit


@dataclass
class Comparison:
    """`summary` says what was run and what set its speed and pitch, and `notes` what could not be compared."""

    summary: str = ""
    rows: list[Compared] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def not_made(cls, reason: str) -> "Comparison":
        return cls(f"Not compared with the original: {reason}.")

    @property
    def cautions(self) -> list[str]:
        found = [f"{row.quantity} {row.difference:+.1f} %" for row in self.rows if row.differs]
        if not found:
            return []
        is_of_mass = any(row.differs and "mass" in row.quantity for row in self.rows)
        cause = " ElastoDyn samples mass only at its nodes, so few BldNodes or TwrNodes can miss some." * is_of_mass
        return [f"wtwrap's model differs from the original deck on OpenFAST: {', '.join(found)}.{cause}"]


def compare_with_original(
    read: ReadDeck, turbine: Turbine, openfast: PathLike | None = None, *, load_library: bool = False, jobs: int = 1
) -> Comparison:
    """Run the original in a temporary folder. What fails there is a note, and so is the lack of a solver.

    The deck's own libraries are code, and are loaded only with `load_library`.
    """
    try:
        if not locate_solver(openfast):
            return Comparison.not_made("OpenFAST was not found. `wtwrap install-openfast` brings it")
        solver = find_solver(openfast)
        sited = SitedTurbine.at(turbine, Site(air_density=meaning(read.deck, read.deck["AeroDyn"], "AirDens")))
        winds = _winds(sited, is_costly=read.deck["OpenFAST"]["CompElast"] == BEAMDYN)
    except InputError as error:
        return Comparison.not_made(str(error).removesuffix("."))
    except ValidationError:
        return Comparison.not_made("the density of the deck's air is outside a site's range")
    control = original_decks.original_control(read, load_library)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(jobs) as pool:
        original = _Original(read, sited, solver, Path(scratch), Event())
        found = Comparison(f"Compared with the original on OpenFAST {solver.version}, with {control.description}.")
        parts: dict[str, Callable[[], Iterator[Compared]]] = {}
        if load_library or not original_decks.loads_code(read.deck):
            parts["The masses and the tower's frequencies"] = original.at_rest
        else:
            found.notes.append("The deck's support loads a library, so only --load-library compares its masses.")
        parts["The blades' frequencies"] = original.blades
        for wind in winds:
            parts[f"The loads at {wind:g} m/s"] = partial(original.in_wind, wind, control)
        try:
            for part in pool.map(_attempt, parts, parts.values()):
                found.rows += part.rows
                found.notes += part.notes
        finally:
            original.stop.set()
    found.notes += dict.fromkeys(original.fallbacks)
    return found


def _winds(sited: SitedTurbine, is_costly: bool) -> list[float]:
    operation = sited.turbine.operation
    shares = SHARES_OF_RATED[-2:] if is_costly else SHARES_OF_RATED
    winds = np.round(np.array(shares) * sited.operation.rated_wind_speed, 1)
    return np.unique(np.clip(winds, operation.cut_in_wind_speed, operation.cut_out_wind_speed)).tolist()


def _attempt(subject: str, measure: Callable[[], Iterator[Compared]]) -> Comparison:
    found = Comparison()
    try:
        for row in measure():
            found.rows.append(row)
    except (WtwrapError, OSError, ValueError) as error:  # the last from a linear model that is not finite
        found.notes.append(f"{subject} were not compared, as OpenFAST did not run the original. {error}")
    return found


@dataclass
class _Original:
    """The runs of one deck. `fallbacks` say where a controller failed, and speed and pitch were held instead."""

    read: ReadDeck
    sited: SitedTurbine
    solver: Solver
    scratch: Path
    stop: Event
    fallbacks: list[str] = field(default_factory=list)

    def at_rest(self) -> Iterator[Compared]:
        folder = self.scratch / "rest"
        original_runs.run(original_decks.standing_deck(self.read), self.solver, folder, self.stop)
        turbine = self.sited.turbine
        rotor = turbine.rotor
        stated = original_runs.masses(folder)
        masses = {
            "blade mass": (rotor.blade.lumped_masses().mass.sum() * rotor.heavy_blade_factor, stated.blade),
            "rotor and nacelle mass": (self.sited.support.top_masses.total, stated.top),
            "tower mass": (turbine.tower.mass, stated.tower),
        }
        if pile := turbine.monopile:
            masses["monopile mass"] = (pile.mass + pile.transition_mass, stated.frame)
        for quantity, (ours, theirs) in masses.items():
            if theirs and math.isfinite(theirs):
                yield Compared(quantity, "t", float(ours) / TONNE, theirs / TONNE, MASS_LIMIT)
        yield from self._frequencies(folder, ("tower-fore-aft-1", "tower-side-side-1"), TOWER_FREQUENCY_LIMIT)

    def blades(self) -> Iterator[Compared]:
        deck = original_decks.blade_deck(self.read)
        structure = deck["ElastoDyn"]
        if not (deck["OpenFAST"]["CompElast"] == BEAMDYN or structure["FlapDOF1"] or structure["EdgeDOF"]):
            return
        folder = self.scratch / "blades"
        original_runs.run(deck, self.solver, folder, self.stop)
        yield from self._frequencies(folder, ("blade-flap-1", "blade-edge-1"), BLADE_FREQUENCY_LIMIT)

    def _frequencies(self, folder: Path, names: tuple[str, ...], limit: float) -> Iterator[Compared]:
        """A mode that the deck freezes has none. Of like blades, each has the same."""
        ours = {mode.name: mode.frequency for mode in self.sited.modes.by_frequency}
        theirs = original_runs.frequencies(folder)
        for name in names:
            if found := [frequency for other, frequency in theirs.items() if other.startswith(name)]:
                yield Compared(f"{name} frequency", "Hz", ours[name], found[0], limit)

    def in_wind(self, wind: float, control: OriginalControl) -> Iterator[Compared]:
        point = self.sited.starting_point(wind)
        try:
            means = self._steady(wind, control)
        except WtwrapError as error:
            if not control.library or self.stop.is_set():
                raise
            means = self._steady(wind, HELD)
            self.fallbacks.append(
                f"At {wind:g} m/s speed and pitch were held, as the original failed with {control.description}. {error}"
            )
            control = HELD
        deck = self.read.deck
        efficiency = deck["ElastoDyn"]["GBoxEff"] * (deck["ServoDyn"]["GenEff"] if "ServoDyn" in deck else 100) / 1e4
        values = [
            ("power", "kW", point.power[0] / 1e3, efficiency * means.shaft_power / 1e3),
            ("thrust", "kN", point.thrust[0] / 1e3, means.thrust / 1e3),
        ]
        if control.library:
            values.append(("rotor speed", "rpm", point.rotor_speed[0] / RPM, means.rotor_speed / RPM))
        for quantity, unit, ours, theirs in values:
            if theirs:
                yield Compared(f"{quantity} at {wind:g} m/s", unit, float(ours), theirs, CURVE_LIMIT)

    def _steady(self, wind: float, control: OriginalControl) -> original_runs.SteadyMeans:
        point = self.sited.starting_point(wind)
        version = written_version(self.solver.version)
        deck = original_decks.steady_deck(self.read, self.sited, point, control, version)
        turn = 2 * math.pi / max(float(point.rotor_speed[0]), self.sited.operation.minimum_speed)
        passage = turn / self.sited.turbine.rotor.blade_count
        window = math.ceil(LEAST_WINDOW / passage) * passage
        deck["OpenFAST"]["TMax"] = (SETTLING_UNDER_CONTROL if control.library else SETTLING_WHEN_HELD) + window
        folder = self.scratch / f"{wind:g}"
        original_runs.run(deck, self.solver, folder, self.stop)
        return original_runs.steady_means(folder, window)

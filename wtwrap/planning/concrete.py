"""A slender concrete column under a rotor, by ACI 318-19."""

import math
from bisect import bisect_left

import numpy as np
import pandas as pd

from wtwrap.model.plan.tower import ConcreteColumn
from wtwrap.planning.part import GRAVITY, Fact, Limit, Part
from wtwrap.planning.section import Interaction, concrete_modulus, fewest_bars, hoops, most_bars
from wtwrap.planning.tower_loads import TowerCase

STOCKY, MOST_MAGNIFIED, STIFFNESS_REDUCTION = 22, 1.4, 0.75  # 6.2.5.1, 6.2.5.3, 6.6.4.6.2
DEAD_FACTORS = (1.2, 0.9)  # 5.3.1
OWN_WEIGHT_AT_TOP = math.pi**2 / 4 / 7.837  # a cantilever buckles under its own weight at 7.837 EI / L^2
BEYOND = 99.0  # the utilisation of what has no strength left


def check_column(
    column: ConcreteColumn, height: float, top_mass: float, cases: dict[str, TowerCase], factor: float
) -> Part:
    modulus, gyration = concrete_modulus(column.concrete_strength), math.sqrt(column.second_moment / column.area)
    length, mass = column.length_factor * height, column.density * column.area * height
    stiffness = column.stiffness_factor * 1e6 * modulus * column.second_moment
    buckling = math.pi**2 * stiffness / (1 + column.sustained_share) / length**2
    loading = (
        GRAVITY
        * (top_mass + OWN_WEIGHT_AT_TOP * mass)
        / (STIFFNESS_REDUCTION * buckling)
        * (length / gyration > STOCKY)
    )
    swaying = math.sqrt(3 * stiffness / height**3 / (top_mass + 0.236 * mass)) / (2 * math.pi)
    facts = {
        "area": Fact(column.area, "m^2"),
        "second_moment": Fact(column.second_moment, "m^4"),
        "radius_of_gyration": Fact(gyration, "m"),
        "slenderness": Fact(length / gyration),
        "concrete_modulus": Fact(modulus, "MPa"),
        "buckling_load": Fact(buckling / 1e3, "kN"),
        "cracked_frequency": Fact(swaying, "Hz"),
        "concrete_volume": Fact(column.area * height, "m^3"),
    }
    stability = Limit("tower stability", 1.4 * loading, "1.4 times the weight, against 0.75 of the buckling load")
    unchecked = ("the concrete tower's fatigue and resonance",)
    if stability.utilisation >= 1:
        return Part(
            facts, checks=(stability,), notes=("The column buckles under its weight, whatever its bars. Widen it.",)
        )
    magnifier = {dead: 1 / (1 - dead * loading) for dead in DEAD_FACTORS}
    rows = []
    for key, case in cases.items():
        for dead in DEAD_FACTORS:
            axial = dead * float(case.axial[0])
            least = axial * (0.015 + 0.03 * column.diameter)  # 6.6.4.5.4
            rows.append(
                (key, dead, axial, max(factor * float(case.moment.max()), least) * (magnifier[dead] if axial else 1))
            )

    def utilisations(bars: int) -> list[float]:
        curves = [Interaction.of(column, bars, turn) for turn in (0, 0.25, 0.5)]
        strengths = [min(curve.design_moment(axial) for curve in curves) for *_, axial, _ in rows]
        return [
            min(row[3] / strength, BEYOND) if strength else BEYOND
            for row, strength in zip(rows, strengths, strict=True)
        ]

    fewest, most = fewest_bars(column), most_bars(column)
    counts = range(fewest, max(most, fewest) + 1)
    bars = column.bars or counts[bisect_left(counts, True, hi=len(counts) - 1, key=lambda n: max(utilisations(n)) <= 1)]
    used, shear = utilisations(bars), factor * max(case.shear.max() for case in cases.values())
    (key, dead, axial, moment), (spacing, shear_strength) = rows[int(np.argmax(used))], hoops(column, shear)
    facts |= {
        "moment_magnifier": Fact(magnifier[DEAD_FACTORS[0]]),
        "design_moment": Fact(moment / 1e3, "kN m"),
        "bars": Fact(bars),
        "bar_diameter": Fact(1e3 * column.bar_diameter, "mm"),
        "steel_ratio": Fact(bars * column.bar_area / column.area, "share"),
        "hoop_diameter": Fact(1e3 * column.hoop_diameter, "mm"),
        "hoop_spacing": Fact(1e3 * spacing, "mm"),
    }
    thinnest_hoop = 0.0095 if column.bar_diameter <= 0.0323 else 0.0127  # 25.7.2.2
    checks: tuple[Limit, ...] = (
        stability,
        Limit("tower second-order moment", magnifier[DEAD_FACTORS[0]] / MOST_MAGNIFIED, "The magnifier, against 1.4"),
        Limit("tower axial and bending", max(used), f"Case {key} with {dead:g} times the weight, on {bars} bars"),
        Limit("tower shear", shear / shear_strength, f"{shear / 1e3:,.0f} kN, with hoops at {1e3 * spacing:.0f} mm"),
        Limit("tower bar count", max(fewest / bars, bars / max(most, 1)), f"At least {fewest}, and room for {most}"),
    )
    checks += (Limit("tower hoop size", thinnest_hoop / column.hoop_diameter, "Too thin for these bars"),) * (
        column.hoop_diameter < thinnest_hoop
    )
    notes = ["No ring of these bars is strong enough. Take thicker bars, or a wider column."] * (
        max(used) > 1 and not column.bars
    )
    notes += ["A hollow column also needs bars and ties at its inner face. They are not counted."] * bool(column.bore)
    demands = pd.DataFrame(
        [
            (key, dead, axial / 1e3, moment / 1e3, each)
            for (key, dead, axial, moment), each in zip(rows, used, strict=True)
        ],
        columns=["case", "factor on weight", "axial (kN)", "moment (kN m)", "utilisation"],
    )
    return Part(
        facts,
        {"column_demands": demands, "interaction": interaction_diagram(column, bars)},
        checks,
        tuple(notes),
        unchecked,
    )


def interaction_diagram(column: ConcreteColumn, bars: int) -> pd.DataFrame:
    """Return the nominal and the design strengths, from tension to compression, with a bar at the compressed face."""
    curve = Interaction.of(column, bars)
    columns = {
        "nominal axial (kN)": curve.axial,
        "nominal moment (kN m)": curve.moment,
        "design axial (kN)": np.minimum(curve.factor * curve.axial, curve.greatest_axial),
        "design moment (kN m)": curve.factor * curve.moment,
    }
    return (pd.DataFrame(columns) / 1e3).round(6).iloc[np.r_[0 : curve.axial.size - 1 : 5, -1]].reset_index(drop=True)

"""A run's summary as flat tables."""

from typing import Any

import pandas as pd

from wtwrap.design_loads.lifetime_cycles import METHODS
from wtwrap.report.analysis import Analysis

Rows = list[dict[str, Any]]
WELD_COLUMNS = ("height", "zone", "face", "diameter", "thickness", "stress_concentration")


def shown_welds(summary: dict[str, Any]) -> Rows:
    """Return the sections, and the worst weld where it is neither. An older summary has no worst weld."""
    sections = summary["sections"]
    worst = summary.get("worst_weld")
    if worst and all(section["height"] != worst["height"] for section in sections):
        return [*sections, worst]
    return sections


def weld_table(summary: dict[str, Any]) -> pd.DataFrame:
    rows = [weld | weld["damage"] for weld in summary.get("welds", ())]
    return pd.DataFrame(rows, columns=[*WELD_COLUMNS, *METHODS, "fatigue_factor", "utilisation"])


def run_analysis(summary: dict[str, Any]) -> Analysis:
    rows: dict[str, Rows] = {}
    for section in shown_welds(summary):
        for name, found in _section_tables(section, summary["wind_bins"]).items():
            rows.setdefault(name, []).extend({"section": section["name"]} | row for row in found)
    extremes = dict(summary["extremes"] or {})
    verdict = summary["verdict"]
    engine = summary["engine"]
    notes = [
        verdict["statement"],
        engine.get("notice"),
        *verdict["shortfalls"],
        *verdict["scope"],
        *extremes.pop("notes", ()),
    ]
    extremes.pop("settings", None)
    rows |= extremes
    rows["cases"] = [_single_values(case) for case in summary["cases"]]
    if summary.get("assumed"):
        rows["assumed_of_the_turbine"] = summary["assumed"]
    settings = {"engine": engine["name"], "turbine": summary["turbine"]["name"]}
    settings |= {setting["key"]: setting["value"] for setting in summary["settings"]}
    tables = {name: pd.DataFrame(found) for name, found in rows.items()}
    if summary.get("welds"):
        tables["welds"] = weld_table(summary)[::-1]  # from the top down
    title = summary["name"] or summary["turbine"]["name"]
    return Analysis(title, tables, settings, tuple(dict.fromkeys(filter(None, notes))))


def _single_values(case: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in case.items() if not isinstance(value, dict | list)}


def _section_tables(section: dict[str, Any], bins: Rows) -> dict[str, Rows]:
    return {
        "damage": [_damage_row(section)],
        "equivalent_loads": [
            {"load": load, "unit": "N-m" if load.startswith("M") else "N"} | by_method
            for load, by_method in section.get("equivalent_loads", {}).items()
        ],
        "by_dlc": [{"dlc": dlc, "damage": damage} for dlc, damage in section["damage_by_dlc"].items()],
        "by_wind_speed": _with_damages(
            [{key: each[key] for key in ("label", "wind_speed", "hours")} for each in bins],
            section["damage_by_wind_speed"],
        ),
        "by_angle": _with_damages([{"angle": angle} for angle in section["angles"]], section["damage_by_angle"]),
        "markov": _markov_rows(section["markov_matrix"]),
        "failure": pd.DataFrame(section["failure_probability"]).to_dict("records"),
    }


def _damage_row(section: dict[str, Any]) -> dict[str, Any]:
    low, high = section["damage_interval"] or (None, None)
    scatter = {"rainflow_low": low, "rainflow_high": high, "life": section["life"]["rainflow"]}
    return section["damage"] | scatter | {key: section.get(key) for key in ("height", "utilisation")}


def _with_damages(rows: Rows, by_method: dict[str, list[float]]) -> Rows:
    return [row | {method: damages[index] for method, damages in by_method.items()} for index, row in enumerate(rows)]


def _markov_rows(matrix: dict[str, Any]) -> Rows:
    """Give a row for each cell that has cycles, at the middle of its classes."""

    def middle(edges: list[float], index: int) -> float:
        return (edges[index] + edges[index + 1]) / 2

    return [
        {
            "range": middle(matrix["range_edges"], range_class),
            "mean": middle(matrix["mean_edges"], mean_class),
            "cycles": cycles,
            "damage": damage,
        }
        for (range_class, mean_class, cycles), damage in zip(matrix["cells"], matrix["damage"], strict=True)
    ]

"""A made-up 5 MW turbine in windIO's two versions, with round numbers from which the right answers follow."""

import copy
import math

import numpy as np

from wtwrap.model.yaml_file import dumped
from wtwrap.windio.node import Account, Node
from wtwrap.windio.parts import read_parts

ANGLES = [-180, -90, -12, 0, 12, 30, 90, 180]
SAND = {"layers": [{"kind": "sand", "bottom": 60, "submerged_weight": 10, "friction_angle": 36}]}


def line(*values, grid=None):
    return {"grid": grid or np.linspace(0, 1, len(values)).tolist(), "values": list(values)}


def airfoil(name, thickness, lift):
    table = {
        "re": 3e6,
        "cl": line(0, 0, -0.6 * lift, 0.3 * lift, 1.2 * lift, 0.8 * lift, 0, 0, grid=ANGLES),
        "cd": line(0.05, 1.4, 0.02, 0.008, 0.014, 0.5, 1.4, 0.05, grid=ANGLES),
        "cm": line(-0.1, -0.1, grid=[-180, 180]),
    }
    return {
        "name": name,
        "rthick": thickness,
        "aerodynamic_center": 0.25,
        "coordinates": {"x": [1.0, 0.0, 1.0], "y": [0.01, 0.0, -0.01]},
        "polars": [{"configuration": "default", "re_sets": [table]}],
    }


def tube(heights, diameters, walls):
    grid = [(height - heights[0]) / (heights[-1] - heights[0]) for height in heights]
    return {
        "reference_axis": {"x": line(0, 0), "y": line(0, 0), "z": line(*heights, grid=grid)},
        "outer_shape": {"outer_diameter": line(*diameters, grid=grid), "cd": line(0.6, 0.6)},
        "structure": {
            "outfitting_factor": 1.1,
            "layers": [{"name": "wall", "material": "steel", "thickness": line(*walls, grid=grid)}],
        },
    }


def version_2():
    diagonal = {"K11": 1e9, "K22": 2e9, "K33": 1e10, "K44": 2e10, "K55": 1e10, "K66": 3e9}
    inertia = {"mass": 500, "cm_x": 0.02, "cm_y": 0.3, "i_edge": 400, "i_flap": 100, "i_plr": 500, "i_cp": 10}
    layer = {"name": "skin", "material": "steel", "thickness": line(0.01, 0.01)}
    arcs = {name: {"anchor": {"name": "TE", "handle": name}} for name in ("start_nd_arc", "end_nd_arc")}
    blade = {
        "reference_axis": {"x": line(0, 0), "y": line(0, 0), "z": line(0, 60)},
        "outer_shape": {
            "chord": line(4, 1.5),
            "twist": line(12, 0),
            "rthick": line(0.4, 0.2),
            "section_offset_y": line(2, 0.375),
            "airfoils": [
                {"name": name, "spanwise_position": at, "configuration": ["default"], "weight": [1.0]}
                for name, at in (("thick", 0.0), ("thin", 1.0))
            ],
        },
        "structure": {
            "anchors": [{"name": "TE", "start_nd_arc": line(0, 0), "end_nd_arc": line(1, 1)}],
            "layers": [layer | arcs],
            "elastic_properties": {
                "stiffness_matrix": {"grid": [0, 1]} | {name: [term, term / 100] for name, term in diagonal.items()},
                "inertia_matrix": {"grid": [0, 1]} | {name: [term, term / 5] for name, term in inertia.items()},
                "structural_damping": {"mu": [0, 0, 0, 0, 0, 0]},
            },
        },
    }
    return {
        "windIO_version": "2.1",
        "name": "made up",
        "assembly": {
            "turbine_class": "II",
            "turbulence_class": "a",
            "rotor_orientation": "Upwind",
            "number_of_blades": 3,
            "hub_height": 92.0,
            "rated_power": 5e6,
            "cut_in_wind_speed": 4.0,
            "cut_out_wind_speed": 24.0,
        },
        "components": {
            "blade": blade,
            "hub": {"diameter": 4.0, "cone_angle": 3.0, "cd": 0, "elastic_properties": body(5e4, [1e5, 7e4, 7e4])},
            "drivetrain": {
                "outer_shape": {"uptilt": 6.0, "distance_tt_hub": 2.0, "overhang": 5.0},
                "gearbox": {
                    "gear_ratio": 100.0,
                    "efficiency": 0.96,
                    "elastic_properties": {"torsional_stiffness": 9e8, "torsional_damping": 6e6},
                },
                "generator": {
                    "rpm_efficiency": line(0.9, 0.95, grid=[600, 1200]),
                    "elastic_properties": body(0, [500, 0, 0]),
                },
                "elastic_properties": body(2e5, [1e6, 2e6, 3e6], [-2.0, 0, 1.5]),
            },
            "yaw": {"elastic_properties": body(5e4, [0, 0, 0])},
            "tower": tube([10, 50, 50.001, 90], [6, 5, 5, 4], [0.04, 0.04, 0.03, 0.03]),
            "monopile": tube([-55, -20, -10, 10], [6] * 4, [0.07, 0.07, 0.06, 0.06]) | {"transition_piece_mass": 8e4},
        },
        "airfoils": [airfoil("thick", 0.4, 1.0), airfoil("thin", 0.2, 1.2)],
        "materials": [{"name": "steel", "orth": 0, "rho": 7800, "E": 2e11, "nu": 0.25}],
        "control": {
            "min_rotor_speed": 6.0,
            "rated_rotor_speed": 12.0,
            "max_rotor_speed": 14.4,
            "fine_pitch": -1.0,
            "optimal_tsr": 8.0,
            "max_pitch_rate": 7.0,
            "max_torque_rate": 2e4,
            "constant_power": 0,
            "yaw_rate": 0.5,
            "min_pitch_table": {"wind_speed": [4, 10, 12], "min_pitch": [0, 0, 3]},
            "pitch_kp": {"pitch_angle": [0, 20], "kp": [-12.0, -6.0]},
            "pitch_ki": {"pitch_angle": [0, 20], "ki": [-4.8, -2.4]},
            "gen_torque_kp": -30000.0,
            "gen_torque_ki": -6000.0,
        },
    }


def body(mass, inertia, location=(0, 0, 0)):
    return {"mass": mass, "inertia": [*inertia, 0, 0, 0], "location": list(location)}


def version_1():
    """The same machine, in radians and with its sections as rows of 21 terms."""
    new = version_2()
    parts = new["components"]
    axis = parts["blade"]["reference_axis"]
    twist = line(math.radians(12), 0)
    stiffness = np.diag([1e9, 2e9, 1e10, 2e10, 1e10, 3e9])[np.triu_indices(6)]
    root = [500, 0, 0, 0, 0, -150, 500, 0, 0, 0, 10, 500, 150, -10, 0, 400, -10, 0, 100, 0, 500]
    tip = [100, 0, 0, 0, 0, -6, 100, 0, 0, 0, 0.4, 100, 6, -0.4, 0, 80, -2, 0, 20, 0, 100]
    sections = {"stiff_matrix": line(stiffness.tolist(), (stiffness / 100).tolist()), "inertia_matrix": line(root, tip)}
    blade = {
        "outer_shape_bem": {
            "airfoil_position": {"grid": [0, 1], "labels": ["thick", "thin"]},
            "chord": line(4, 1.5),
            "twist": twist,
            "pitch_axis": line(0.5, 0.25),
            "reference_axis": axis,
        },
        "elastic_properties_mb": {"six_x_six": sections | {"reference_axis": axis, "twist": twist}},
    }
    whole = {"system_mass": 2e5, "yaw_mass": 5e4, "system_inertia": [1e6, 2e6, 3e6, 0, 0, 0]}
    train = {"uptilt": math.radians(6), "distance_tt_hub": 2.0, "overhang": 5.0, "gear_ratio": 100.0}
    data = {
        "name": "made up",
        "assembly": {key: value for key, value in new["assembly"].items() if "cut" not in key},
        "components": {
            "blade": blade,
            "hub": {
                "diameter": 4.0,
                "cone_angle": math.radians(3),
                "drag_coefficient": 0.0,
                "elastic_properties_mb": {"system_mass": 5e4, "system_inertia": [1e5, 7e4, 7e4, 0, 0, 0]},
            },
            "nacelle": {
                "drivetrain": train | {"elastic_properties_mb": whole | {"system_center_mass": [-2.0, 0, 1.5]}},
                "generator": {"generator_rpm_efficiency_user": line(0.9, 0.95)},
            },
            **{name: _old_tube(parts[name]) for name in ("tower", "monopile")},
        },
        "airfoils": [_old_airfoil(each) for each in new["airfoils"]],
        "materials": new["materials"],
        "control": {
            "supervisory": {"Vin": 4.0, "Vout": 24.0, "maxTS": 62 * 12 * math.pi / 30},
            "pitch": {"ps_percent": 0.85, "min_pitch": math.radians(-1), "max_pitch": 1.57, "max_pitch_rate": 0.1},
            "torque": {"tsr": 8.0, "VS_minspd": 6 * math.pi / 30, "VS_maxspd": 2.0, "VS_zeta": 1.0},
        },
        "environment": {"water_depth": 25.0, "air_density": 1.2},
    }
    return copy.deepcopy(data)


def _old_tube(new):
    axis = {"reference_axis": new["reference_axis"]}
    shape = {"outer_diameter": new["outer_shape"]["outer_diameter"], "drag_coefficient": new["outer_shape"]["cd"]}
    return {"outer_shape_bem": shape | axis, "internal_structure_2d_fem": new["structure"] | axis}


def _old_airfoil(new):
    (table,) = new["polars"][0]["re_sets"]
    curves = {
        f"c_{name[1]}": table[name] | {"grid": np.radians(table[name]["grid"]).tolist()} for name in ("cl", "cd", "cm")
    }
    return {"name": new["name"], "relative_thickness": new["rthick"], "polars": [{"re": table["re"]} | curves]}


def changed(data, changes):
    """Set dotted keys, in which a number picks from a list. None removes one."""
    for key, value in changes.items():
        *above, name = (int(part) if part.isdigit() else part for part in key.split("."))
        part = data
        for step in above:
            part = part[step]
        if value is None:
            del part[name]
        else:
            part[name] = value
    return data


def save(data, path):
    path.write_text(dumped(data), encoding="utf-8")
    return path


def parts_of(changes, water_depth=20.0):
    """Read the changed sample with no file and no schema, which is quick."""
    return read_parts(Node(changed(version_2(), changes), Account("own.yaml")), water_depth, in_soil=False)

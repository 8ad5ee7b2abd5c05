format: 1
extends: nrel5mw-monopile
name: direct-drive-5mw
description: A 5 MW direct-drive turbine in 41 m of water, on the plain tube that its source ran loads on
source: >-
  S. Novo Fernández, Universidad Pontificia Comillas (ICAI), 2025. The source's 62 m blade is shortened to fit its
  126 m rotor. What it does not give is listed under `assumed`.
wind_class: I
turbulence_class: B

operation:
  rated_power: 5.0e6
  cut_in_wind_speed: 3.5
  cut_out_wind_speed: 30
  minimum_rotor_speed: 6
  rated_rotor_speed: 12
  maximum_pitch_rate: 8

controller:
  above_rated: torque
  gains:
    optimal: 1527278
    torque_proportional: 1.0e7
    torque_integral: 40000
    # The pitch loop is tuned from the model. The source's gains, in control.yaml, shake this flexible support
  overspeed: 1.667    # 20 rpm

tower:
  stations:
    # height (m), diameter (m), thickness (m)
    - [10, 5.9, 0.1]
    - [88.65, 5.9, 0.1]
  damping_ratio: 0.03    # of the bare tube: about 1 % in the first mode, for the steel, soil and water together
  material: {density: 7850}

monopile:
  stations:
    - [-41, 5.9, 0.1]
    - [10, 5.9, 0.1]
  material: {density: 7850}
  damping_ratio: 0.03
  embedded_length: 30
  soil:
    source: assumed dense sand
    layers:
      - {kind: sand, bottom: 60, submerged_weight: 10, friction_angle: 36}

nacelle:
  mass: 200000
  centre_of_mass_downwind: -1
  centre_of_mass_height: 3
  overhang: 5.213
  shaft_height: 2.805    # puts the hub at 92 m
  tilt: 6
  yaw_rate: 0.3
  drag: {length: 8, width: 7.53, height: 7.53}    # a square with the area of its 8.5 m circle

drivetrain:
  gear_ratio: 1
  generator_inertia: 263355
  gearbox_efficiency: 0.96
  generator_efficiency: 1
  # power (W), loss (W): 54 kW in the iron and auxiliaries, and 166 kW in the copper at 5 MW, as the square of power
  electrical_losses: [[0, 54.0e3], [1.314e6, 64.4e3], [2.596e6, 95.5e3], [3.897e6, 147.4e3], [5.22e6, 220.0e3], [6.293e6, 293.0e3]]
  brake_torque: null

rotor:
  hub_radius: 1.5
  precone: 3
  hub_mass: 40000
  blade:
    length: 61.5
    mass_factor: 1
    damping_ratio: 0.00477
    structure:
      # span_fraction, twist (deg), mass_per_length (kg/m), flap_stiffness (N m^2), edge_stiffness (N m^2)
      - [0, 0, 1939.9, 3.87e10, 3.87e10]
      - [0.040323, 7.21, 732.8, 1.26e10, 1.22e10]
      - [0.080645, 16.14, 515.5, 7.63e9, 7.0e9]
      - [0.12097, 15.63, 481, 5.78e9, 7.41e9]
      - [0.16129, 14.15, 480.3, 4.12e9, 8.04e9]
      - [0.20161, 11.76, 464.6, 3.22e9, 7.01e9]
      - [0.24194, 9.14, 423.3, 2.39e9, 5.85e9]
      - [0.28226, 7.1, 380.2, 1.74e9, 4.08e9]
      - [0.32258, 5.8, 379.5, 1.31e9, 3.48e9]
      - [0.3629, 4.97, 342.9, 1.01e9, 2.86e9]
      - [0.40323, 4.33, 328.9, 7.86e8, 2.38e9]
      - [0.44355, 3.76, 322, 6.2e8, 1.9e9]
      - [0.48387, 3.26, 315.9, 4.89e8, 1.52e9]
      - [0.52419, 2.83, 302.6, 3.72e8, 1.21e9]
      - [0.56452, 2.46, 288, 2.81e8, 9.75e8]
      - [0.60484, 2.13, 270.1, 2.12e8, 7.71e8]
      - [0.64516, 1.81, 238.4, 1.56e8, 5.81e8]
      - [0.68548, 1.49, 223.4, 1.1e8, 4.8e8]
      - [0.72581, 1.17, 178.6, 7.48e7, 3.37e8]
      - [0.76613, 0.85, 148.9, 4.95e7, 2.45e8]
      - [0.80645, 0.49, 122.8, 3.28e7, 1.7e8]
      - [0.84677, 0.12, 100.9, 2.03e7, 1.1e8]
      - [0.8871, -0.24, 85.5, 1.25e7, 8.62e7]
      - [0.90323, -0.38, 78.5, 9.67e6, 7.5e7]
      - [0.91935, -0.5, 76.5, 7.54e6, 8.04e7]
      - [0.93548, -0.58, 63.6, 5.26e6, 6.88e7]
      - [0.95161, -0.6, 58.8, 3.5e6, 6.04e7]
      - [0.96774, -0.47, 34.6, 1.06e6, 2.33e7]
      - [0.98387, 0.07, 17.6, 2.93e5, 8.01e6]
      - [1, 1.3, 1.8, 2.93e4, 8.01e5]
    aerodynamics:
      # span (m), chord (m), twist (deg), out_of_plane_offset (m), in_plane_offset (m), airfoil
      - [0, 3.3, 0, 0, 0, Cylinder1]
      - [2.4798, 3.41, 7.21, 0, 0, Cylinder1]
      - [4.9597, 3.79, 16.14, 0, 0, Cylinder2]
      - [7.4395, 4.25, 15.63, 0, 0, Cylinder2]
      - [9.9194, 4.57, 14.15, 0, 0, DU40]
      - [12.399, 4.64, 11.76, 0, 0, DU40]
      - [14.879, 4.44, 9.14, 0, 0, DU35]
      - [17.359, 4.15, 7.1, 0, 0, DU35]
      - [19.839, 3.86, 5.8, 0, 0, DU30]
      - [22.319, 3.57, 4.97, 0, 0, DU30]
      - [24.798, 3.31, 4.33, 0, 0, DU30]
      - [27.278, 3.06, 3.76, 0, 0, DU30]
      - [29.758, 2.84, 3.26, 0, 0, DU25]
      - [32.238, 2.64, 2.83, 0, 0, DU25]
      - [34.718, 2.46, 2.46, 0, 0, DU25]
      - [37.198, 2.3, 2.13, 0, 0, DU25]
      - [39.677, 2.16, 1.81, 0, 0, DU25]
      - [42.157, 2.03, 1.49, 0, 0, DU25]
      - [44.637, 1.92, 1.17, 0, 0, DU21]
      - [47.117, 1.81, 0.85, 0, 0, DU21]
      - [49.597, 1.72, 0.49, 0, 0, DU21]
      - [52.077, 1.63, 0.12, 0, 0, DU21]
      - [54.556, 1.53, -0.24, 0, 0, NACA64]
      - [55.548, 1.48, -0.38, 0, 0, NACA64]
      - [56.54, 1.41, -0.5, 0, 0, NACA64]
      - [57.532, 1.32, -0.58, 0, 0, NACA64]
      - [58.524, 1.21, -0.6, 0, 0, NACA64]
      - [59.516, 1.04, -0.47, 0, 0, NACA64]
      - [60.508, 0.74, 0.07, 0, 0, NACA64]
      - [61.5, 0.01, 1.3, 0, 0, NACA64]

assumed:
  rotor.airfoils: the NREL 5 MW's, each station with that of the nearest thickness
  rotor.hub_inertia: the NREL 5 MW's
  nacelle.yaw_inertia: the NREL 5 MW's
  nacelle.yaw_stiffness: the NREL 5 MW's
  nacelle.yaw_damping: the NREL 5 MW's
  nacelle.drag.coefficient: usual for a box
  drivetrain.torsional_stiffness: the NREL 5 MW's
  drivetrain.torsional_damping: the NREL 5 MW's
  tower.damping_ratio: for the steel, soil and water together
  monopile.damping_ratio: for the steel, soil and water together
  monopile.soil: dense sand

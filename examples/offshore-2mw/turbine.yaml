format: 1
extends: nrel5mw-land    # for its polars. Every other value is given below
name: offshore-2mw
description: A 2 MW geared turbine in 15 m of water, with its source's own controller
source: >-
  A master's thesis at Universidad Pontificia Comillas (ICAI), 2019, which ran Bladed. It gives no polars, so these are
  the NREL 5 MW's (NREL/TP-500-38060), blended by thickness.
wind_class: III
turbulence_class: B

operation:
  rated_power: 2.0e6    # 13,403 N m at 1,500 rpm, less 5 %
  cut_in_wind_speed: 4
  cut_out_wind_speed: 25
  minimum_rotor_speed: 10.2    # 850 rpm at the generator
  rated_rotor_speed: 18.0007    # 1,500 rpm
  fine_pitch: -2
  maximum_pitch_rate: 12
  maximum_torque_rate: 0.35

controller:
  above_rated: torque
  gains:
    optimal: 0.24
    torque_proportional: 500
    torque_integral: 250
    pitch_proportional: 0.0246
    pitch_integral: 0.01025
    # pitch (deg), divisor. The source's first row is 0 at -3 degrees, which is 0.333 at fine pitch
    pitch_divisors: [[-2, 0.333], [0, 1], [30, 3], [57.3, 3]]
  stop_overspeed: 1.222    # 22 rpm. The source closes the brake there, where this makes a normal stop
  overspeed: 1.5    # 27 rpm
  start_pitch_rate: 5
  stop_pitch_rate: 5

drivetrain:
  gear_ratio: 83.33
  generator_inertia: 60
  generator_efficiency: 0.95
  # torque (N m), loss (N m). The source heads the first column as a speed, but only torques fit it
  mechanical_losses: [[0, 23.0e3], [960.0e3, 37.0e3], [1280.0e3, 49.0e3]]
  torsional_stiffness: 1.6e8
  torsional_damping: 2.5e5
  brake_torque: 12000
  brake_time: 1

nacelle:
  mass: 72000
  centre_of_mass_downwind: -0.6
  centre_of_mass_height: 1.3
  yaw_inertia: 215000
  yaw_stiffness: 3.0e9
  yaw_damping: 4.0e6
  yaw_rate: 0.3
  overhang: 3.714    # 3.7 m along the ground
  shaft_height: 1.1763    # puts the hub at 61.5 m
  tilt: 5
  drag: {length: 6, width: 2.5, height: 2.5, coefficient: 1.6}

# The source has one tube from the seabed up. Its stiffness is about twice that of the steel that has its mass.
tower:
  mass_and_stiffness:
    # height (m), diameter (m), mass_per_length (kg/m), bending_stiffness (N m^2)
    - [15, 3.19231, 2214.09, 1.43e11]
    - [35, 2.88462, 1492.47, 7.81e10]
    - [50, 2.73077, 1131.66, 5.65e10]
    - [60, 2.6, 824.972, 4.22e10]
  material: {density: 7850}
  damping_ratio: 0.01
  drag_coefficient: 0.6

monopile:
  mass_and_stiffness:
    - [-15, 3.5, 2935.71, 2.46e11]
    - [-5, 3.36, 2668.23, 2.09e11]
    - [0, 3.35, 2574.9, 1.95e11]
    - [5, 3.26, 2430.1, 1.75e11]
    - [15, 3.19231, 2214.09, 1.43e11]
  damping_ratio: 0.01
  drag_coefficient: 1
  added_mass_coefficient: 1

rotor:
  hub_radius: 1.25
  precone: 3
  hub_mass: 14135    # with the 135 kg of imbalance
  hub_inertia: 12000
  imbalance: {mass_moment: 169}
  airfoils:
    Cylinder1: {thickness: 1}
    DU40: {thickness: 0.4}
    DU30: {thickness: 0.3}
    DU25: {thickness: 0.25}
    DU21: {thickness: 0.21}
    NACA64: {thickness: 0.18}
  blade:
    length: 38.75
    mass_factor: 1
    damping_ratio: 0.005
    structure:
      # span_fraction, twist (deg), mass_per_length (kg/m), flap_stiffness (N m^2), edge_stiffness (N m^2)
      - [0, 0, 1084.77, 7.472e9, 7.472e9]
      - [0.02963, 0, 369.809, 2.433e9, 2.607e9]
      - [0.088889, 9, 277.356, 1.408e9, 2.085e9]
      - [0.148148, 13, 234.212, 8.341e8, 1.425e9]
      - [0.237037, 11, 209.558, 5.561e8, 1.286e9]
      - [0.414815, 7.8, 172.577, 2.085e8, 5.648e8]
      - [0.681481, 3.3, 103.546, 2.954e7, 1.216e8]
      - [0.918519, 0.3, 55.4713, 2.259e6, 2.433e7]
      - [0.986666, 2.75, 40.6789, 1.138e5, 4.518e6]
      - [1, 4, 24.6539, 3128, 8168]
    aerodynamics:
      # span (m), chord (m), twist (deg), out_of_plane_offset (m), in_plane_offset (m), airfoil
      - [0, 2.06667, 0, 0, 0, 100%]
      - [1.14815, 2.06667, 0, 0, 0, 100%]
      - [3.44444, 2.75556, 9, 0, 0, 64%]
      - [5.74074, 3.44444, 13, 0, 0, 40%]
      - [9.18519, 3.44444, 11, 0, 0, 30%]
      - [16.0741, 2.75556, 7.8, 0, 0, 22%]
      - [26.4074, 1.83704, 3.3, 0, 0, NACA64]    # 15 %
      - [35.5926, 1.14815, 0.3, 0, 0, NACA64]    # 13 %, to the tip
      - [38.2333, 0.688889, 2.75, 0, 0, NACA64]
      - [38.75, 0.028704, 4, 0, 0, NACA64]

assumed:
  wind_class: the lowest, as the source's site has a mean of 5 m/s
  turbulence_class: the nearest to the source's 16 % at 12 m/s
  rotor.airfoils: the NREL 5 MW's, whose thinnest is 18 % where the blade goes down to 13 %
  rotor.blade.structure: the source's, with each stiffness over 1e10 taken as a thousand times too large
  rotor.blade.damping_ratio: usual
  rotor.imbalance.mass_moment: the source's 135 kg, for which it gives no radius, at the blade's root
  nacelle.centre_of_mass_downwind: the source's -0.6 m, taken as upwind
  nacelle.yaw_stiffness: a yaw mode near 15P, as on the NREL 5 MW
  nacelle.yaw_damping: 2 % of critical
  nacelle.yaw_rate: usual
  operation.maximum_torque_rate: usual
  tower.damping_ratio: usual
  monopile.damping_ratio: usual
  monopile.mass_and_stiffness.height: the seabed at the tube's foot, though the source has depths of both 10 and 15 m

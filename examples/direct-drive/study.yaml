# wtwrap size examples/direct-drive/study.yaml --out runs/direct-drive
# The site and the load cases are those of S. Novo Fernández (ICAI, 2025), with more wind speeds for fatigue.
format: 1
name: Monopile for a 5 MW direct-drive turbine
turbine: turbine.yaml
standard: gl2012
design_life: 25

site:
  mean_wind_speed: 10.6
  weibull_shape: 1.979
  shear_exponent: 0.14
  air_density: 1.223
  water_density: 1027
  high_water: 1.8
  low_water: -1.8
  sea:
    source: The 50-year sea is the source's. It gives no normal sea, so that is the nrel5mw-monopile preset's
    states: [[3, 0.84, 8.3], [7, 0.99, 7.7], [11, 1.34, 6.3], [15, 1.82, 6.2], [21, 2.66, 7.1], [29, 3.94, 7.7]]
    misalignments: [[-90, 0.25], [0, 0.25], [90, 0.25], [180, 0.25]]    # the source's 270, 0, 90 and 180, taken as equally likely
    fifty_year: {significant_height: 5.08, peak_period: 11.01, current_speed: 1.3}

load_cases:
  - {dlc: "1.1", wind_speeds: [5, 9, 12.8, 17, 22, 28], seeds: 1, yaw_errors: [0]}
  - {dlc: "1.2", wind_speeds: &three [3.5, 12.8, 30], seeds: 2, yaw_errors: [0]}
  - {dlc: "1.3", wind_speeds: *three, azimuths: [0]}
  - {dlc: "1.4", wind_speeds: *three}
  - {dlc: "1.5", wind_speeds: *three, azimuths: [0]}
  - {dlc: "1.6", wind_speeds: *three, azimuths: [0]}
  - {dlc: "2.1", wind_speeds: *three, azimuths: [0]}    # GL's one stuck blade. control.yaml has the source's runaway
  - {dlc: "3.1"}
  - {dlc: "3.2", wind_speeds: *three}
  - {dlc: "4.1"}
  - {dlc: "5.1", wind_speeds: *three, azimuths: [0]}
  - {dlc: "6.1", seeds: 1, water_levels: [high], wave_periods: [shortest]}
  - {dlc: "6.3", seeds: 1, water_levels: [high], wave_periods: [shortest]}
  - {dlc: "6.4", seeds: 1}

design:
  # Not tip-clearance: in DLC 1.3 the factored tip reaches the tower's axis, which no support can mend
  checks: [yield, shell-buckling, column-buckling, fatigue, frequency, mudline-deflection, mudline-rotation,
           lateral-capacity, axial-capacity, embedded-length]
  frequency_margin: 0.05
  limits:
    greatest_wall: 0.23    # the source's plate
    fixed: []
    smallest_diameter: 3.9    # for the yaw bearing

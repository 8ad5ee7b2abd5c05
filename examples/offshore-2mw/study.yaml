# wtwrap run examples/offshore-2mw/study.yaml --out runs/offshore-2mw --engine builtin
# The source runs one minute at 12 m/s, and finds 14.6 to 26.1 MN m at the seabed. examples/tower-2mw.yaml has its cycles.
format: 1
name: A 2 MW offshore turbine in production
turbine: turbine.yaml
design_life: 30

site:
  mean_wind_speed: 5
  reference_turbulence: 0.1316    # 16.01 % at 12 m/s
  current_speed: 0.5
  wind_current_speed: 0.5
  sea:
    source: The source's one sea, in every wind
    states: [[4, 3, 8], [25, 3, 8]]

load_cases:
  - {dlc: "1.2", wind_speeds: [6, 9, 12, 15, 19, 23], seeds: 1, duration: 60, yaw_errors: [0], misalignments: [0]}

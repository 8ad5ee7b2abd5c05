# The NREL 5 MW turbine on the OC3 monopile, in power production (DLC 1.2).
#
#     wtwrap run examples/monopile.yaml --out runs/monopile --engine openfast
#
# For the standard's whole set (11 wind speeds, 6 seeds each), leave only `dlc` in the entry.
format: 1
name: NREL 5 MW on the OC3 monopile
turbine: nrel5mw-monopile
standard: iec61400-3-1
load_cases:
  - {dlc: "1.2", wind_speeds: [7, 12, 18], seeds: 1, duration: 600}

# Two short records, to try the whole chain in a few minutes. examples/kept-run holds what OpenFAST made of them.
format: 1
name: NREL 5 MW on the OC3 monopile, short records
turbine: nrel5mw-monopile
load_cases:
  - {dlc: "1.2", wind_speeds: [8, 16], seeds: 1, duration: 100, transient: 30}
overrides:
  OpenFAST.OutFileFmt: 2    # packed output, a quarter of the size

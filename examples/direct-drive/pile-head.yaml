# wtwrap check examples/direct-drive/pile-head.yaml --out runs/pile-head
# S. Novo Fernández (ICAI, 2025) checks the lowest 21 m of the pile as a clamped cantilever, under its greatest moment.
# SAP2000 gives 0.105959 m and 0.010091 rad there. That is 0.578 degrees, so the check fails.
format: 1
name: Head of a clamped pile

tower:    # any tube that is clamped at its foot
  stations:
    # height (m), diameter (m), thickness (m)
    - [-41, 6.16, 0.23]
    - [-20, 6.16, 0.23]

loads:
  extremes:
    - {file: pile-head.csv, safety_factor: 1}

design:
  checks: [head-deflection]
  head: {rotation: 0.5}    # deg

# wtwrap run examples/direct-drive/control.yaml --out runs/direct-drive-control --engine builtin
# The two steps in wind by which S. Novo Fernández (ICAI, 2025) tunes the controller, and the fault that sizes that pile.
format: 1
name: Steps in wind, and a runaway, on a 5 MW direct-drive turbine
turbine:
  extends: turbine.yaml
  # With these, pitch and tower swing without end after the second step, and the verdict warns of it
  controller: {gains: {pitch_proportional: 5, pitch_integral: 0.23}}
standard: gl2012

site:
  shear_exponent: 0.14
  air_density: 1.223
  water_density: 1027

load_cases:
  - {dlc: steady, wind_speeds: [6.5], wind_steps: [[10, 9]], duration: 120}
  - {dlc: steady, wind_speeds: [14], wind_steps: [[10, 16.5]], duration: 120}
  # All three blades at 0 degrees, with no protection against overspeed
  - dlc: "2.1"
    wind_speeds: [3.5, 12.8]    # at the source's 30 m/s the tips pass the speed of sound, and the case fails
    azimuths: [0]
    events: {all-blades-stuck-fine: 5}
    overspeed_trip: false

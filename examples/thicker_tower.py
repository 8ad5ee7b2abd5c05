"""The whole job from Python: thicken the tower, simulate it, and read the damage.

python examples/thicker_tower.py [SECONDS]
"""

import sys

import wtwrap

duration = float(sys.argv[1]) if len(sys.argv) > 1 else 600.0

turbine = wtwrap.load_turbine("nrel5mw-monopile").replace(
    name="5 MW with a 45 mm tower base",
    tower={"stations": [[10, 6.0, 0.045], [87.6, 3.87, 0.025]]},
)
print(wtwrap.modes(turbine))

entry = {"dlc": "1.2", "wind_speeds": [8, 16], "seeds": 1, "duration": duration, "transient": min(60, duration)}
study = wtwrap.Study(turbine=turbine, site={"mean_wind_speed": 9.0}, design_life=25, load_cases=[entry])
run = wtwrap.run(study, "runs/thicker-tower")
print(run.verdict.statement, run.damage, run.report, sep="\n")

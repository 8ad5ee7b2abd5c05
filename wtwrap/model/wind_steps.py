"""A step in a steady wind, to see how the controller answers."""

from wtwrap.model.base import Real, Row, quantity


class WindStep(Row):
    time: Real = quantity("s", "In the record", ge=0, le=10800)
    speed: Real = quantity("m/s", "At hub height, from then on", gt=0, le=100)

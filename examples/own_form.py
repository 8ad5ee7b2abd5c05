"""A form for a model of your own, from the generator that `wtwrap serve` uses: python examples/own_form.py [PORT]"""

import math
import sys
from typing import Literal

from nicegui import ui
from pydantic import BaseModel, Field

import wtwrap


class Bolts(BaseModel):
    count: int = Field(120, ge=4, description="Round the flange")
    diameter: float = Field(0.048, gt=0, description="Of the shank", json_schema_extra={"unit": "m"})
    grade: Literal["8.8", "10.9"] = Field("10.9", description="By ISO 898-1")


def page():
    def changed(form):
        area.text = f"Each bolt has {1e6 * math.pi / 4 * form.value.diameter**2:,.0f} mm²" if form.value else ""

    form, area = wtwrap.Form(Bolts, on_change=changed), ui.label()
    changed(form)


ui.run(page, host="127.0.0.1", port=int(sys.argv[1]) if sys.argv[1:] else 8080, reload=False, show=not sys.argv[1:])

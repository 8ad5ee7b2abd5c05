"""The tabs of a wind-farm plan. Its verdict follows each edit."""

from collections.abc import Callable
from functools import lru_cache

import pandas as pd
from nicegui import ui

import wtwrap
from wtwrap.model.plan.plan import Plan
from wtwrap.report.analysis import Analysis
from wtwrap.report.plan import PlanResult, check_rows, fact_rows, label, pictures
from wtwrap.web.page import Page, Tab, show_notes
from wtwrap.web.study_widgets import project_tools
from wtwrap.web.widgets import Gallery, data_table, heading, live, notice

TONES = {"passes": "good", "fails": "bad", "": "warn"}


@lru_cache(maxsize=4)
def _judged(text: str) -> PlanResult:
    return wtwrap.plan(Plan.model_validate_json(text))


def _follow(page: Page, draw: Callable[[PlanResult], None]) -> None:
    def show(result: PlanResult) -> None:
        with box.clear():
            draw(result)

    box = ui.column().classes("w-full gap-2")
    live(page.version, lambda: _judged(page.project.valid.plan.model_dump_json(exclude_unset=True)), show, box)


def _draw_part(result: PlanResult, name: str) -> None:
    part = result.parts[name]
    Gallery(pictures(part))
    show_notes(part.notes)
    rows = check_rows(part) + fact_rows(part)
    data_table(pd.DataFrame(rows, columns=[label(name), "Found"]), paged=False)


def _beside(name: str) -> Callable[[Page], None]:
    def draw(result: PlanResult) -> None:
        notice(result.banner, TONES[result.tone])
        if name in result.parts:
            _draw_part(result, name)

    return lambda page: _follow(page, draw)


def _verdict(page: Page) -> None:
    def draw(result: PlanResult) -> None:
        heading(result.banner)
        notice(result.short_statement, TONES[result.tone])
        data_table(pd.DataFrame({"Shortfalls": result.verdict.shortfalls}), paged=False)
        with ui.row().classes("wt-tools"):
            for suffix in (".html", ".xlsx", ".json"):
                page.download(result, suffix)
        if "alternatives" in result.parts:
            data_table(result.side_by_side.rename_axis("Side by side").reset_index(), paged=False)
        show_notes(result.notes, 3)
        Gallery(result.figures).classes("wt-pairs")
        page.tables(
            Analysis("", {name: table for name, table in result.tables.items() if name != "summary"}), ("checks",)
        )

    _follow(page, draw)


PLAN_TABS = (
    Tab("verdict", "Verdict", "gavel", before=_verdict),
    Tab("site", "Site", "terrain", (("plan", "site"), ("plan", "layout")), beside=_beside("site")),
    Tab("energy", "Turbine and energy", "bolt", (("plan", "turbine"), ("plan", "energy")), beside=_beside("energy")),
    Tab("loads", "Loads", "air", (("plan", "loads"),), beside=_beside("loads")),
    Tab("tower", "Tower and footing", "straighten", (("plan", "tower"),), beside=_beside("tower")),
    Tab("money", "Money", "payments", (("plan", "money"),), beside=_beside("money")),
    Tab("project", "Project", "folder", ((),), before=project_tools),
)

"""Switches that make one simulation quick, and would keep a check from showing a failure."""

from wtwrap.engines.openfast.importer.blade import BEAMDYN
from wtwrap.engines.openfast.importer.import_log import ImportLog

# By part: its freedoms, and the module whose mode shapes they use
BENDING = {
    "blades": (("FlapDOF1", "FlapDOF2", "EdgeDOF"), "ElastoDynBlade"),
    "tower": (("TwFADOF1", "TwFADOF2", "TwSSDOF1", "TwSSDOF2"), "ElastoDynTower"),
}
FOOT = ("PtfmSgDOF", "PtfmSwDOF", "PtfmHvDOF", "PtfmRDOF", "PtfmPDOF", "PtfmYDOF")


def release(log: ImportLog, has_moving_foot: bool) -> None:
    """Let the turbine move as the machine does. `has_moving_foot` is for a monopile or a floater."""
    structure = log["ElastoDyn"]
    parts = {part: freedoms for part, (freedoms, _) in BENDING.items()}
    if log["OpenFAST"]["CompElast"] == BEAMDYN:  # whose blades bend whatever ElastoDyn says
        del parts["blades"]
    parts["rotor's speed"] = ("GenDOF",)
    if has_moving_foot:
        parts["tower's foot"] = FOOT
    frozen = {part: [name for name in freedoms if not structure[name]] for part, freedoms in parts.items()}
    frozen = {part: names for part, names in frozen.items() if names}
    for part, names in frozen.items():
        log.settle("ElastoDyn", ", ".join(names), "replaced", "by true, so that the checks can show a failure")
        if part in BENDING:  # shapes that were never used may be anything
            log.settle(BENDING[part][1], "[Mode shapes], [Fore-aft shapes], [Side-side shapes]")
    if frozen:
        held = " and ".join(f"the {part} ({', '.join(names)})" for part, names in frozen.items())
        log.caution(
            "ElastoDyn",
            f"The deck freezes {held}. The turbine has them free, so its loads are not the deck's. Check that the "
            "masses and stiffnesses which the deck never used are the machine's.",
        )
    if not log["AeroDyn"]["TwrAero"]:
        log.settle("AeroDyn", "TwrAero", "replaced", "by true, as a storm puts drag on the tower")

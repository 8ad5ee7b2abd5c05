"""The layout of DISCON.IN, as ROSCO 2.10's Fortran reads it: a line's values, and then the name that it looks for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError

LONGEST_LINE = 2048  # characters. ROSCO reads no further
LONGEST_TITLE = 100
# ROSCO warns of each name that it does not find, even where the part is off. These are zero, by their count of values.
IDLE = {
    1: """
    Echo LoggingLevel DT_Out Ext_Interface IPC_ControlMode VS_FBP Y_ControlMode PRC_Mode PS_Mode SU_Mode SD_Mode Fl_Mode
    TD_Mode TRA_Mode Flp_Mode OL_Mode PA_Mode PF_Mode AWC_Mode Ext_Mode ZMQ_Mode CC_Mode StC_Mode
    F_LPFDamping F_NumNotchFilts F_NotchFreqs F_NotchBetaNum F_NotchBetaDen F_GenSpdNotch_N F_TwrTopNotch_N F_YawErr
    F_FlHighPassFreq IPC_SatMode IPC_IntSat IPC_CornerFreqAct VS_FBP_n VS_FBP_U VS_FBP_Omega VS_FBP_Tau
    PRC_Comm PRC_R_Torque PRC_R_Speed PRC_R_Pitch PRC_Table_n PRC_R_Table PRC_Pitch_Table PRC_n PRC_LPF_Freq
    PRC_WindSpeeds PRC_GenSpeeds WE_Gamma Y_uSwitch Y_Rate Y_MErrSet Y_IPC_IntSat Y_IPC_KP Y_IPC_KI
    TRA_ExclSpeed TRA_ExclBand TRA_RateLimit FA_KI FA_HPFCornerFreq FA_IntSat
    PS_BldPitchMin_N PS_WindSpeeds PS_BldPitchMin
    SU_StartTime SU_FW_MinDuration SU_RotorSpeedThresh SU_RotorSpeedCornerFreq SU_LoadStages_N SU_LoadStages
    SU_LoadRampDuration SU_LoadHoldDuration
    SD_TimeActivate SD_EnablePitch SD_EnableYawError SD_EnableGenSpeed SD_EnableTime SD_MaxPit SD_PitchCornerFreq
    SD_MaxYawError SD_YawErrorCornerFreq SD_MaxGenSpd SD_GenSpdCornerFreq SD_Time SD_Method SD_Stage_N SD_StageTime
    SD_StagePitch SD_MaxTorqueRate SD_MaxPitchRate
    Fl_n Fl_Kp Fl_U Flp_Angle Flp_Kp Flp_Ki Flp_MaxPit OL_Filename OL_BP_Mode OL_BP_FiltFreq Ind_Breakpoint Ind_GenTq
    Ind_YawRate Ind_Azimuth Ind_R_Speed Ind_R_Torque Ind_R_Pitch Ind_CableControl Ind_StructControl
    PA_CornerFreq PA_Damping AWC_NumModes AWC_n AWC_harmonic AWC_freq AWC_amp AWC_clockangle AWC_phaseoffset
    DLL_FileName DLL_InFile DLL_ProcName ZMQ_ID ZMQ_CommAddress ZMQ_UpdatePeriod
    CC_Group_N CC_GroupIndex CC_ActTau StC_Group_N StC_GroupIndex
    """,
    2: "F_FlCornerFreq F_FlpCornerFreq IPC_Vramp IPC_KP IPC_KI IPC_aziOffset Y_ErrThresh AWC_CntrGains",
    3: "Ind_BldPitch PF_Offsets PF_TimeStuck",
    4: "RP_Gains",
}
# But these are one: it warns of a table with no rows too, and refuses a notch of no frequency or width.
IDLE_AT_ONE = """
    F_NumNotchFilts F_NotchFreqs F_NotchBetaDen VS_FBP_n PRC_Table_n PRC_n PS_BldPitchMin_N SU_LoadStages_N SD_Stage_N
    Fl_n AWC_NumModes CC_Group_N StC_Group_N
    """


class Parameter(NamedTuple):
    name: str
    value: int | float | str | Sequence[float] | FloatArray
    meaning: str  # it must name no other parameter, or ROSCO may take this line for that one's
    key: str = ""  # of the turbine, for a table whose length the user decides


def parameter_text(turbine_name: str, sections: Mapping[str, Sequence[Parameter]]) -> str:
    """Return the file, with every part that `sections` leave out switched off."""
    title = " ".join(turbine_name.split()).encode("ascii", "replace").decode()[:LONGEST_TITLE]
    given = {parameter.name for section in sections.values() for parameter in section}
    idle = [
        Parameter(name, [int(name in IDLE_AT_ONE.split())] * count, "unused")
        for count, names in IDLE.items()
        for name in names.split()
        if name not in given
    ]
    lines = [f"! Parameters for ROSCO 2.10, tuned by wtwrap for {title}", "! Units are SI and radians."]
    for heading, section in {**sections, "Switched off": idle}.items():
        lines += ["", f"!------- {heading}", *map(_line, section)] if section else []
    return "\n".join(lines) + "\n"


def _line(parameter: Parameter) -> str:
    if isinstance(parameter.value, str):
        values = f'"{parameter.value}"'
    else:
        values = " ".join(f"{number + 0:.7g}" for number in np.atleast_1d(parameter.value))
    named = f"{values:<16} ! {parameter.name}"
    if len(named) >= LONGEST_LINE:
        raise InputError(
            f"{parameter.key}: this table is too long for ROSCO, which reads {LONGEST_LINE} characters of "
            f"{parameter.name}. Give fewer rows: 80 always fit."
        )
    return f"{named} - {parameter.meaning}"

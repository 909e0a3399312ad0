"""The fields of each record of an Open-PHA study at revision 39, and its settings.

Open-PHA's reports fail on a file that lacks any of them, so all are written.
"""

from html import escape
from typing import Any

Record = dict[str, Any]

CATEGORIES = {
    "people": "Safety",
    "environment": "Environment",
    "assets": "Asset",
    "community": "Community",
    "reputation": "Reputation",
}
STAGE_SUFFIXES = {"before": "_Before_Safeguards", "current": "", "after": "_After_Recommendations"}


def _prefixed(prefix: str, ends: str) -> str:
    return " ".join(f"{prefix}_{end}".removesuffix("_.") for end in ends.split())


def _staged(names: str) -> str:
    return " ".join(name + suffix for name in names.split() for suffix in STAGE_SUFFIXES.values())


_ACTION = ". Priority Responsible_Party Status Due_Date Comments"
_SECTIONS = {
    "Overview": "Study_Name Study_Coordinator Study_Coordinator_Contact_Info Pha_Type Study_Status "
    "Revalidation_Due_Date Facility Facility_Location Facility_Owner Overview_Company Site Plant Unit__Group "
    "Unit Sub__Unit Report_Number Project_Number Project_Description General_Notes",
    "Settings": "",
    "Team_Members": "Name Company Title Department Expertise Experience Phone_Number E__Mail_Address "
    "Team_Member_Comments",
    "Sessions": "Date Duration Session Facilitator_ID Scribe_ID Session_Comments",
    "Team_Members_Sessions": "Team_Member_ID Session_ID Value",
    "Revalidation_History": "Start_Date End_Date Revalidation_Comments",
    "Nodes": "Node_Description Intention Boundary Design_Conditions Operating_Conditions Node_Color "
    "Hazardous_Materials Equipment_Tags Location Node_Comments Session_IDs Drawing_IDs Deviations",
    "Safeguards": _prefixed("Safeguard", ". Type Category Independent Auditable Effective Hackable Comments")
    + " Ipl_Tag Is_Safeguard Is_Ipl Pfd Safety_Critical Selected_Sil "
    "Required_Response_Time Test_Interval Disabled",
    "Pha_Recommendations": _prefixed("Pha_Recommendation", _ACTION),
    "Pha_Comments": "Pha_Comment",
    "Lopa_Recommendations": _prefixed("Lopa_Recommendation", f"{_ACTION} Pfd"),
    "Lopa_Comments": "Lopa_Comment",
    "Parking_Lot": "Parking_Lot_Issue Response Responsible_Party Start_Date End_Date",
    "Drawings": "Drawing Revision Document_Type Drawing_Description Link",
    "Risk_Criteria": "",
    "Check_Lists": _prefixed("Check_List", "Description Comments Questions"),
    "Check_List_Recommendations": _prefixed("Check_List_Recommendation", _ACTION),
    "Mocs": _prefixed("Moc", "Number Short_Description Long_Description Status Duration Link Comments"),
    "Previous_Incidents": _prefixed(
        "Previous_Incident", "Reference Date Level Description Status Action Link Comments"
    ),
    "Industry_Incidents": _prefixed("Industry_Incident", "Source Description Action Link Comments"),
    "Scais": _prefixed(
        "Scai",
        "Description Type Hackable Tag Safety_Critical Selected_Sil "
        "Required_Response_Time Test_Interval Category Comments",
    )
    + " Safeguard_IDs",
}
_NESTED = {
    "Deviations": "Deviation Guide_Word Parameter Design_Intent Deviation_Comments Causes",
    "Causes": "Cause Cause_Type Enabling_Events Cause_Hackable Frequency Consequences",
    "Enabling_Events": _prefixed("EE", "Description Library_Id Probability"),
    "Consequences": "Consequence Consequence_Type_ID "
    + _staged("Consequence_Severity_ID Likelihood_ID Risk_Rank_ID Lopa_Risk_Rank_ID")
    + " Lopa_Required Recommended_Sil Pha_Recommendation_IDs Pha_Comment_IDs Lopa_Recommendation_IDs "
    "Lopa_Comment_IDs Alarp_Analysis Alarp_Required Conditional_Modifiers Safeguard_IDs Tmel Mel Lopa_Ratio "
    "Rrf Scenario_Hackable",
    "Alarp_Analysis": _prefixed("Alarp_Analysis", "Category_ID Description Practical Comments"),
    "Conditional_Modifiers": _prefixed("CM", "Description Probability"),
    "Check_List_Questions": _prefixed("Check_List", "Question Answer Justification Recommendation_IDs")
    + " Safeguard_IDs",
}
_FIELDS = {name: fields.split() for name, fields in (_SECTIONS | _NESTED).items()}
_NUMBERED = (
    "Nodes Deviations Consequences Causes Safeguards Pha_Recommendations Lopa_Recommendations Parking_Lot"
)
_NUMBERED += " Check_Lists Check_List_Recommendations Check_List_Questions"
_TABS = "Nodes Deviations PhaWorksheets LopaWorksheets CheckLists Recommendations Safeguards Mocs ParkingLot"
_TABS += " RiskCriteria AlarpWorksheets Scais"
_GRIDS = ("Intersections", "Team_Members_Sessions", "Consequence_Intersections")
_CRITERIA_COLUMNS = ("Code", "RM_Description", "RM_Tmel", "Color", "Priority")
_NARROW, _WIDE = 90, 250


def record(kind: str, key: str = "empty", **values: Any) -> Record:
    """With every field. A list with nothing in it holds one blank record."""
    fields: Record = {"ID": key}
    for name in _FIELDS[kind]:
        value = values.get(name) or ""
        if name.endswith("_IDs"):
            fields[name] = [{"ID": each} for each in value or ["empty"]]
        elif name in _NESTED:
            fields[name] = value or ([] if key == "empty" and kind in _SECTIONS else [record(name)])
        else:
            fields[name] = text(value)
    return fields


def text(value: str) -> str:
    """Open-PHA stores it as a web page does."""
    return escape(value, quote=False)


def number(value: float | None) -> str:
    return "" if value is None else f"{value:.12g}".upper()


def blank_study() -> Record:
    study: Record = {name: [record(name)] for name in _SECTIONS}
    return study | {"Overview": dict.fromkeys(_FIELDS["Overview"], ""), "Settings": _settings()}


def _settings() -> Record:
    """Every column is shown: Open-PHA leaves a factor out of its LOPA where the column is hidden."""
    columns = [*_CRITERIA_COLUMNS, *(name for fields in _FIELDS.values() for name in fields)]
    is_narrow = ("_ID", "Is_", "Pfd", "Probability", "Frequency", "Tmel", "Mel", "Rrf", "Code", "_Required")
    return {
        "Ds_Rev": 39,
        "Analysis_Mode": "CauseConsequence",
        "Lopa_Mode": "Explicit",
        "Column_Widths": {
            name: _NARROW if any(part in name for part in is_narrow) else _WIDE for name in columns
        },
        "Encrypt": False,
        "Numbering": dict.fromkeys(_NUMBERED.split(), True) | {"Pha_Comments": False, "Lopa_Comments": False},
        "Study_Library_Id": "",
        "Consequence_Classification_Enabled": False,
        "Consequence_Category_Names": {name: {"name": name, "code": name[0]} for name in CATEGORIES.values()},
        "Column_Visibility": _column_tree([*_SECTIONS], True),
        "Tab_Visibility": {f"{name}Tab": name != "Scais" for name in _TABS.split()},
        "Presenter_Mode": False,
        "Column_Headers": _column_tree([*_SECTIONS], ""),
        "Grid_Settings": {
            name: {"headerHlocation": "bottom", "headerVlocation": "left", "invertAxis": False}
            for name in _GRIDS
        },
    }


def _column_tree(names: list[str], value: object) -> Record:
    parents = (name for name in names if _FIELDS.get(name) and name != "Team_Members_Sessions")
    return dict.fromkeys(names, value) | {
        f"{name}_Children": _column_tree(_FIELDS[name], value) for name in parents
    }

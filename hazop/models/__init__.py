from hazop.models.abbreviations import Abbreviations
from hazop.models.files import StoredFile
from hazop.models.log import Change, Edit
from hazop.models.meetings import Comment, Meeting, Participant, Question
from hazop.models.recommendations import Recommendation
from hazop.models.records import Ordered, Record, Searched, StudyRecord
from hazop.models.safeguards import CRITERIA, LayerType, Safeguard
from hazop.models.sites import Site, SiteMember, SiteRole
from hazop.models.studies import GUEST, Invitation, Membership, Role, Study, has_role
from hazop.models.worksheet import Cause, Deviation, Node, Row

__all__ = [
    "CRITERIA",
    "GUEST",
    "Abbreviations",
    "Cause",
    "Change",
    "Comment",
    "Deviation",
    "Edit",
    "Invitation",
    "LayerType",
    "Meeting",
    "Membership",
    "Node",
    "Ordered",
    "Participant",
    "Question",
    "Recommendation",
    "Record",
    "Role",
    "Row",
    "Safeguard",
    "Searched",
    "Site",
    "SiteMember",
    "SiteRole",
    "StoredFile",
    "Study",
    "StudyRecord",
    "has_role",
]

"""Studies to report on, and ways to read the files back."""

import io
import zipfile

import openpyxl
import pypdfium2
from lxml import etree
from PIL import Image

from hazop.models import (
    Cause,
    Deviation,
    Meeting,
    Node,
    Participant,
    Question,
    Recommendation,
    Row,
    Safeguard,
)
from hazop.services.studies import new_study
from hazop.services.writer import writing
from lopa.models import ConsequenceGroup, EventTree, HumanTask, LopaFactor, LopaScenario
from screening.models import Screening
from sil.models import SafetyFunction, VotingGroup

AWKWARD = ["=1+1", "<b>bold</b>", "#box[x]", "<r>rich</r>", "$x^2$ *a* _b_ @c", "a & b ]]> \\", "≥ 10⁻⁴"]


def tank_farm(user, **values):
    """One of everything that a worksheet can hold."""
    details = {
        "title": "Tank farm",
        "site": "North harbour",
        "scope": "Filling and storage of petrol.",
        "assumptions": "Relief valves are tested yearly.",
        "extra_columns": ["Work order"],
    }
    with new_study(user, details | values) as writer:
        add = writer.create
        node = add(Node, {"title": "Storage tank", "design_intent": "Hold 5,000 m³", "drawings": "PID-7"})
        high = add(
            Deviation, {"node": node.id, "text": "High level", "guide_word": "More", "parameter": "Level"}
        )
        add(
            Deviation,
            {"node": node.id, "text": "Low pressure", "no_credible_cause": True, "notes": "Open vent"},
        )
        add(Deviation, {"node": node.id, "text": "Reverse flow"})
        criteria = ["specific", "independent", "dependable", "auditable"]
        alarm = add(Safeguard, {"text": "Level alarm", "tag": "LAH-1", "pfd": 0.1, "criteria": criteria})
        bund = add(Safeguard, {"text": "Bund"})
        trip = add(Recommendation, {"text": "Fit a trip", "owner": "Instruments", "due": "2027-03-04"})
        drill = add(Recommendation, {"text": "2 drills a year", "status": "done", "response": "In the plan"})
        cause = add(Cause, {"deviation": high.id, "text": "Inlet valve sticks open"})
        ratings = {
            "before": {"likelihood": "5", "severity": {"people": "4", "environment": "3"}},
            "current": {"frequency": 0.0125, "severity": {"overall": "2"}},
            "after": {"likelihood": "1", "frequency": 3e-5, "severity": {"overall": "2"}},
        }
        first = {"consequence": "Overflow", "ratings": ratings, "alarp": "A second bund costs too much"}
        links = {"safeguards": [alarm.id, bund.id], "recommendations": [trip.id, drill.id]}
        row = add(Row, {"cause": cause.id, "extra": {"Work order": "WO-12"}, **first, **links})
        unplaced = {"current": {"likelihood": "Often"}}
        add(Row, {"cause": cause.id, "consequence": "Pool fire", "unplaced_levels": unplaced, "notes": "Ask"})
        add(Cause, {"deviation": high.id, "text": "Gauge reads low"})
        add(Node, {"title": "Loading arm"})
        leader = add(Participant, {"name": "Facilitator", "discipline": "Process safety"})
        add(Meeting, {"date": "2027-01-05", "start": "09:00", "end": "12:30", "attendees": [leader.id]})
        add(Question, {"row": row.id, "text": "Is the bund sealed?", "owner": "Civil"})
    return writer.study


def add_analyses(user, study):
    """On the tank farm's first row. By hand, its LOPA is 0.5 × 0.2 × 0.1 / 1e-4 = 100, which is SIL 1."""
    with writing(user, study.id) as writer:
        add, row = writer.create, Row.objects.get(study=study, consequence="Overflow")
        alarm, bund = Safeguard.objects.filter(study=study).order_by("id")
        trip = add(Safeguard, {"text": "High level trip", "tag": "SIF-1", "criteria": alarm.criteria})
        ratings = {"current": {"severity": {"overall": None, "people": "4", "environment": "3"}}}
        writer.update(row, {"ratings": ratings, "safeguards": [alarm.id, bund.id, trip.id]})
        writer.update(bund, {"pfd": 0.01})
        group = add(ConsequenceGroup, {"name": "Petrol fire", "top_event": "Overfill"})
        layers = {"layers": [alarm.id, bund.id], "sif": trip.id, "group": group.id}
        scenario = add(LopaScenario, {"row": row.id, "initiating_frequency": 0.5, **layers})
        add(LopaFactor, {"scenario": scenario.id, "name": "Filling", "probability": 0.2})
        task = {"name": "Line up the tank", "action": {"stress": "high"}, "has_diagnosis": False}
        add(HumanTask, task | {"opportunities_per_year": 50})
        branches = {"a": {"name": "Ignites", "probability": 0.3}, "b": {"name": "Disperses", "rest": True}}
        add(EventTree, {"name": "Spill in the bund", "initiating_frequency": 0.001, "branches": branches})
        function = add(
            SafetyFunction, {"safeguard": trip.id, "trip_point": "≥ 90 %", "safe_state": "Inlet shut"}
        )
        for role in ("sensor", "logic_solver", "final_element"):
            add(VotingGroup, {"function": function.id, "role": role, "certified_pfd": 0.002})
        add(Screening, {"row": row.id, "accident": "pool_fire", "frequency": 2.27e-4, "distance_m": 330})


def study_of(user, consequences):
    with new_study(user, {"title": consequences[0][:200]}) as writer:
        node = writer.create(Node, {"title": "Tank"})
        deviation = writer.create(Deviation, {"node": node.id, "text": "High level"})
        cause = writer.create(Cause, {"deviation": deviation.id, "text": "Valve sticks"})
        for text in consequences:
            writer.create(Row, {"cause": cause.id, "consequence": text})
    return writer.study


def png(size=(300, 100), kind="PNG"):
    output = io.BytesIO()
    Image.new("RGB", size, "#0b5cad").save(output, kind)
    return output.getvalue()


def pdf_pages(content):
    """The text of each page, on one line."""
    with pypdfium2.PdfDocument(content) as document:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]


def word_body(content):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml"))


def word_text(content):
    return " ".join("".join(each.itertext()) for each in word_body(content).iter("{*}p"))


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def records(sheet):
    header, *lines = sheet.values
    return [dict(zip(header, line, strict=True)) for line in lines]


def printed(export, study, query):
    """The text of the PDF, and of the Word file."""
    return " ".join(pdf_pages(export(study, "pdf", query))), word_text(export(study, "docx", query))

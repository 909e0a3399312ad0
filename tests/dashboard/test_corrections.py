from dashboard.corrections import correct_classes
from hazop.models import Row, Study
from hazop.services.writer import writing
from lopa.services.corrections import corrections_of


def test_a_class_stored_by_the_worst_severity_is_corrected_and_told(owner, study):
    cells = [["intolerable"] * 5] + [["tolerable"] * 5] * 4
    owner.update("studies", study, matrix_definition={"cells": cells})
    rating = {"likelihood": "1", "severity": {"people": "1", "assets": "2"}}
    row = Row.objects.get(pk=owner.add_row(study["id"], ratings={"current": rating})["id"])
    row.ratings["current"]["risk"] = "tolerable"
    row.save()
    with writing(owner.user, study["id"]) as writer:
        correct_classes(writer)
    (told,) = corrections_of(Study.objects.get(pk=study["id"]))
    assert (told["id"], told["before"], told["after"]) == (row.id, "Tolerable", "Intolerable")

from hazop.models import Study


def test_a_closed_study_takes_only_answers_to_its_actions(owner, study, row):
    action = owner.create("recommendations", study=study["id"], text="Fit a high-level trip")
    Study.objects.update(closed=True)
    assert owner.call("PATCH", f"rows/{row['id']}/", {"consequence": "Spill"}).status == 403
    assert owner.call("PATCH", f"recommendations/{action['id']}/", {"text": "Do nothing"}).status == 403
    assert owner.update("recommendations", action, owner="Process")["owner"] == "Process"
    assert owner.read("rows", row)["consequence"] == "Overflow"

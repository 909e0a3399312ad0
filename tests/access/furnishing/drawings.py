from drawings.models import Drawing


def furnish(study):
    drawing = study.upload("drawings/", study=study.id)
    study.add("marks", drawing=drawing, node=study.node, points=[[0, 0], [1, 1]])
    study.add("drawing-tags", drawing=drawing, tag="LV-1")
    study.add("coverage-answers", question="not_examined:LV2", reason=study.word)
    return {"drawing_file": Drawing.objects.get(pk=drawing).file}

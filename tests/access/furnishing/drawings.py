from drawings.models import Drawing


def furnish(study):
    drawing = study.upload("drawings/", study=study.id)
    study.add("marks", drawing=drawing, node=study.node, points=[[0, 0], [1, 1]])
    return {"drawing_file": Drawing.objects.get(pk=drawing).file}

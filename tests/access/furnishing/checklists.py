def furnish(study):
    study.add("checklist-questions", checklist=study.add("checklists", title=study.word), text=study.word)
    study.add("incidents", text=study.word, rows=[study.row])

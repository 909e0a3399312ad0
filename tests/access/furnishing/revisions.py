def furnish(study):
    study.add("revisions", label="A")
    study.add("closures", action="close")
    study.add("closures", action="reopen", reason=study.word)

def furnish(study):
    study.add("revisions", label="A", approved_by=study.api.user.username)
    study.add("closures", action="close")
    study.add("closures", action="reopen", reason=study.word)

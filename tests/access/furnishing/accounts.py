def furnish(study):
    return {"token": study.api.create("tokens", name=study.word)["id"]}

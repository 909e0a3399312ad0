def furnish(study):
    study.upload("evidence/", recommendation=study.action)
    study.add(
        "waivers",
        finding=study.api.get(f"studies/{study.id}/findings/")["results"][0]["id"],
        reason=study.word,
    )

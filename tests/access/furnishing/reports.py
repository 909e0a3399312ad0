def furnish(study):
    study.upload(f"studies/{study.id}/logo/")

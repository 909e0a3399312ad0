from importing.models import ImportRecord, Upload


def furnish(study):
    ImportRecord.objects.create(study_id=study.id, file_name=study.word)
    return {
        "upload_key": Upload.objects.create(user=study.api.user, file_name=study.word, content=b"").key,
        "mapping": study.api.create("import-mappings", name=study.word, choices={})["id"],
    }

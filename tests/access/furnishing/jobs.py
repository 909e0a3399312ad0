from jobs.models import Job


def furnish(study):
    job = Job.objects.create(
        user=study.api.user,
        study_id=study.id,
        title=study.word,
        state="done",
        file_name="a.csv",
        content_type="text/csv",
    )
    return {"job_key": job.key}

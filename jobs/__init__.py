"""Long work, done in a child process of low priority so that it never stalls a meeting.

A task is a module-level function `task(progress, *arguments) -> Outcome`, whose arguments can be pickled.
It has Django, the database and the caller's language. It calls `progress(fraction, step)`, and may raise
Refused.

`process.run_task` waits for the outcome. `background.start_job` returns at once with a Job, which a page
follows by including templates/jobs/job.html, and the API at `jobs/KEY/`.
"""

from hazop.services.kinds import KINDS


def furnish(study):
    study.add("human-tasks")
    study.add(
        "event-trees", initiating_frequency=0.1, branches={"fire": {"name": study.word, "probability": 1}}
    )
    group = study.add("consequence-groups")
    scenario = study.add("lopa-scenarios", row=study.row, initiating_frequency=0.1, group=group)
    study.add("lopa-factors", scenario=scenario, probability=0.5)
    study.add("frequency-links", row=study.row, scenario=scenario)
    KINDS["waiting_inputs"].objects.get_or_create(study_id=study.id)

def furnish(study):
    study.add("furia-models")
    substance = study.add("substances", name=study.word, cas="")
    study.add(
        "screenings",
        row=study.row,
        accident="contamination",
        substance=substance,
        inventory_t=50,
        frequency=1e-4,
    )

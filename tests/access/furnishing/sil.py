def furnish(study):
    study.add("calibrations")
    function = study.add("safety-functions", safeguard=study.safeguard)
    study.add("voting-groups", function=function, devices=[study.add("devices", tag=study.word)])

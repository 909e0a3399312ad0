"""Cells of process-5x5, from Prado (2018), table 2.7."""


def rated(likelihood, severity, **more):
    severities = severity if isinstance(severity, dict) else {"overall": severity}
    return {"likelihood": likelihood, "severity": severities, **more}


TOLERABLE, MODERATE, INTOLERABLE = rated("1", "1"), rated("3", "3"), rated("5", "5")

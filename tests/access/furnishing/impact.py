def furnish(study):
    """The bypass belongs to the site, so `sites` calls `keep_bypass` once it has made one."""
    study.api.update("safeguards", {"id": study.safeguard}, tag="PSV-1")


def keep_bypass(study, site):
    terms = {"reason": "Test", "measures": "Watch", "approver": "Lead"}
    return study.api.create("bypasses", site=site, tags=["PSV-1"], hours=8, **terms)["id"]

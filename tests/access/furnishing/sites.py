def furnish(study):
    """The site's name does not hold the study's word, since its members may know it."""
    api = study.api
    site = api.create("sites", name="Refinery")["id"]
    for each in (study.id, study.origin):
        api.update("studies", {"id": each}, site_id=site)
    return {
        "site": site,
        "empty_site": api.create("sites", name="Depot")["id"],
        "site_member": api.create("site-members", site=site, user="bystander")["id"],
    }

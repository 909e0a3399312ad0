from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import PageData, Tab, for_members
from reports import kinds

_DRESSING = (
    kinds.LetterheadKind,
    kinds.SettingsKind,
    kinds.SectionKind,
    kinds.PictureKind,
    kinds.AttachmentKind,
    kinds.ReferenceKind,
    kinds.AbbreviationKind,
)

CONTRIBUTION = Contribution(
    kinds=[*_DRESSING, kinds.IssuedFileKind],
    tabs=[
        Tab(85, "export", _("Files"), section_label=_("Report"), shown=for_members),
        Tab(85, "report-sections", _("Sections"), 1, shown=for_members),
        Tab(85, "report-references", _("References"), 2, shown=for_members),
    ],
    loaders={"report": lambda study, query: PageData([each.model.objects.all() for each in _DRESSING])},
    record_pages={
        "report_section": "report-sections",
        **dict.fromkeys(
            ("report_reference", "report_abbreviation", "report_attachment"), "report-references"
        ),
    },
)

import re
from collections.abc import Sequence

from django import template
from django.utils.formats import number_format
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from hazop.methods import tags
from hazop.methods.tags import Tag
from hazop.methods.text import fold
from hazop.models import Site
from hazop.services.kinds import KINDS
from hazop.services.wording import in_language
from hazop.templatetags.guideword import number
from impact.methods.exposure import odds
from impact.methods.terms import is_a_beginning, tags_of
from impact.models import Bypass
from impact.services.assessing import in_force

register = template.Library()

_WORD = re.compile(r"[^\W_]+")


@register.simple_tag
def bypasses_in_force(site: Site) -> list[Bypass]:
    return in_force(site)


@register.filter
def chance(value: float | None) -> str:
    if value is None:
        return _("Not known")
    if value == 0:
        return _("None added")
    if value > 0.5:
        return _("%(count)s events expected") % {"count": number(value)}
    return _("1 in %(count)s") % {"count": number_format(odds(value), force_grouping=True)}


@register.filter
def spelt(items: Sequence[str]) -> str:
    """In the usual spelling, unless an item holds a name."""
    readings = ((item, tags_of(item)) for item in items)
    usual = (", ".join(map(str, one)) if all(tag.number for tag in one) else item for item, one in readings)
    return ", ".join(usual)


@register.filter
def named(risk_class: dict[str, str]) -> dict[str, str]:
    return risk_class | {"name": in_language(risk_class["name"])}


@register.filter
def kind_name(kind: str) -> str:
    return str(KINDS[kind].model._meta.verbose_name)


@register.filter
def marked(text: str, sought: tuple[Sequence[str], Sequence[Tag]]) -> SafeString:
    """With the words and tags that were sought picked out."""
    words, wanted = sought
    mentions = tags.mentions(text) if wanted else ()
    spans = [(each.start, each.end) for each in mentions if tags.shared(each.tags, wanted)]
    for match in _WORD.finditer(text):
        own, is_in_a_tag = fold(match[0]), any(each.start <= match.start() < each.end for each in mentions)
        if not is_in_a_tag and any(own.startswith(w) if is_a_beginning(w) else own == w for w in words):
            spans.append(match.span())
    parts, done = [], 0
    for start, end in sorted(spans):
        parts.append((text[done:start], text[max(start, done) : end]))
        done = max(done, end)
    return format_html("{}{}", format_html_join("", "{}<mark>{}</mark>", parts), text[done:])

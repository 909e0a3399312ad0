from django import template

from hazop.views.scripts import address_of

register = template.Library()
register.simple_tag(address_of, name="joined")

import io
from datetime import timedelta

from django.test import Client
from django.utils import timezone
from PIL import Image

from tests.drawings.sheets import encoded, upload


def test_tiles_make_up_the_picture_and_are_for_members_only(owner, viewer, outsider, study):
    original = Image.new("L", (1500, 600), 255)
    original.paste(0, (1024, 0, 1500, 600))
    drawing = upload(owner, study, encoded(original))
    base = f"/studies/{study['id']}/drawings/tiles/{drawing['file']}/"
    member = viewer.pages()
    tiles = [
        Image.open(io.BytesIO(member.get(f"{base}1/{place}/").content))
        for place in ("0/0/0", "0/1/0", "1/0/0")
    ]
    assert [(each.size, each.getextrema()) for each in tiles] == [
        ((1024, 600), (255, 255)),
        ((476, 600), (0, 0)),
        ((750, 300), (0, 255)),
    ]
    assert {
        member.get(f"{base}{place}/").status_code for place in ("2/0/0/0", "1/0/2/0", "1/99999999999/0/0")
    } == {404}

    expires = (timezone.now() + timedelta(days=1)).isoformat()
    guest = Client()
    guest.get(owner.create("invitations", study=study["id"], role="viewer", expires=expires)["link"])
    assert [each.get(f"{base}1/0/0/0/").status_code for each in (guest, outsider.pages(), Client())] == [
        403,
        404,
        302,
    ]

"""Items' images, from a table to the route that serves them."""

import base64
import io
import os
import struct
import zlib

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import untangle_dash as ud
from tests.web.client import Client
from tests.web.test_data import User
from untangle_dash.analysis.metadata import matching
from untangle_dash.core.images import placeholder
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import create_app
from untangle_dash.web.hosting.access import Access

RED, GREEN, BLUE = COLOURS = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]


def encoded(colour, kind="PNG", size=(6, 4)):
    Image.new("RGB", size, colour).save(file := io.BytesIO(), kind)
    return file.getvalue()


def table(cells):
    values = np.random.default_rng(0).dirichlet([1] * 3, len(cells))
    return pd.DataFrame({"picture": pd.Series(cells, dtype=object)}).join(
        pd.DataFrame(values, columns=["a", "b", "c"])
    )


def served(client):
    """Return each item's colour, or None for the placeholder."""
    found = []
    for row in range(len(client.context.data)):
        answer = client.http.get(f"/api/images/{client.view['dataset']}/{row}")
        assert (answer.status_code, answer.mimetype) == (200, "image/png")
        image = Image.open(io.BytesIO(answer.data))
        assert max(image.size) <= 256
        found.append(
            None if answer.data == placeholder() else image.convert("RGB").getpixel((0, 0))
        )
    return found


@pytest.fixture
def show(tmp_path):
    return lambda source, **options: Client(
        Workspace(tmp_path / "store", [ud.load(source, **options)]), "data"
    )


@pytest.fixture
def media(tmp_path):
    (tmp_path / "media" / "sub").mkdir(parents=True)
    (tmp_path / "media" / "sub" / "red.png").write_bytes(encoded(RED))
    (tmp_path / "secret.png").write_bytes(encoded(GREEN))
    return tmp_path / "media"


CELLS = {
    "bytes": encoded,
    "pairs": lambda colour: {"bytes": encoded(colour, "BMP", (900, 300)), "path": "x.bmp"},
    "uri": lambda colour: (
        f"data:image/gif;base64,{base64.b64encode(encoded(colour, 'GIF')).decode()}"
    ),
    "pil": lambda colour: Image.new("RGB", (700, 700), colour),
}


@pytest.mark.parametrize("kind", CELLS)
def test_embedded_images_are_served_and_are_neither_ids_nor_text(show, tmp_path, kind):
    source = table([None, *map(CELLS[kind], COLOURS)])
    if kind != "pil":
        source.to_parquet(source := tmp_path / "t.parquet")
    client = show(source)
    data = client.context.data
    assert served(client) == [None, *COLOURS]
    assert (data.labels, list(data.ids), list(data.facts)) == (("a", "b", "c"), list("1234"), [])
    assert not matching(data, "image").any()
    client.send("data.keep")
    again = Client(Workspace(tmp_path / "store"), "data").send(
        "open", dataset=client.view["dataset"]
    )
    assert served(again) == [None, *COLOURS]


def test_images_in_a_side_file_follow_their_ids(show):
    items = table([0, 0, 0]).assign(picture=list("xyz")).rename(columns={"picture": "id"})
    side = pd.DataFrame({"id": list("zxy"), "image": list(map(encoded, COLOURS))})
    assert served(show(items, metadata=side)) == [GREEN, BLUE, RED]


def test_no_cell_or_link_leads_outside_the_folder(show, media):
    (media / "out.png").symlink_to(media.parent / "secret.png")
    (media / "door").symlink_to(media.parent)
    (media / "in.png").symlink_to("sub/red.png")
    (media.parent / "media2").mkdir()
    (media.parent / "media2" / "x.png").write_bytes(encoded(GREEN))
    os.mkfifo(media / "pipe.png")
    inside = ["sub/red.png", "./sub\\red.png", "in.png"]
    outside = [
        *("../secret.png", "sub/../../secret.png", "..\\secret.png", "../media2/x.png", "out.png"),
        *(
            "door/secret.png",
            str(media.parent / "secret.png"),
            (media.parent / "secret.png").as_uri(),
        ),
        *("pipe.png", "gone.png", "nul\0.png"),
    ]
    found = served(show(table(inside + outside), media=media))
    assert found == [RED] * len(inside) + [None] * len(outside)


def test_only_sound_rasters_are_served_whatever_their_names(show, media):
    header = b"IHDR" + struct.pack(">IIBBBBB", 9000, 9000, 1, 0, 0, 0, 0)
    chunk = struct.pack(">I", 13) + header + struct.pack(">I", zlib.crc32(header))
    contents = {
        "svg.png": b'<svg xmlns="http://www.w3.org/2000/svg"><script>1</script></svg>',
        "cut.png": encoded(RED)[:40],
        "huge.png": encoded(RED)[:8] + chunk + encoded(RED)[33:],
        "eps.png": encoded(RED, "EPS"),
        "really-tiff.png": encoded(BLUE, "TIFF"),
    }
    for name, content in contents.items():
        (media / name).write_bytes(content)
    assert served(show(table(list(contents)), media=media)) == [None, None, None, None, BLUE]


def test_an_upload_has_no_access_to_the_folder(tmp_path, media):
    own = table(["sub/red.png"] * 3)
    user = User(tmp_path / "store", ud.load(own, media=media))
    opened = user.view["dataset"]
    names = user.upload(b"x\ny\nz\n", "names.txt")
    assert served(user.read("data.attach", upload=names, option="label_info")) == [RED] * 3
    assert user.data.display == ("x", "y", "z")
    side = user.upload(b"note\nsub/red.png\nsub/red.png\nsub/red.png\n")
    assert served(user.send("open", dataset=opened).read("data.attach", upload=side)) == [None] * 3
    assert served(user.add(own.to_csv(index=False).encode())) == [None] * 3
    assert user.attempt("data.correct", media=str(media))


def test_images_are_behind_the_login(tmp_path):
    token = "a-token-that-is-long-enough"
    http = create_app(Workspace(tmp_path), access=Access(token)).server.test_client()
    assert http.get("/api/images/demo:digits/0").status_code == 401
    http.get(f"/?token={token}")
    answer = http.get("/api/images/demo:digits/0")
    assert Image.open(io.BytesIO(answer.data)).size == (8, 8)
    assert answer.headers["Cache-Control"].startswith("private")
    assert http.get("/api/images/demo:digits/1797").status_code == 400


def test_a_folder_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(ud.InputError, match="no folder"):
        ud.load(table(["a.png"] * 3), media=tmp_path / "none")

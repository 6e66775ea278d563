"""Read an exported file back, with none of the code that wrote it."""

import json
import re
from xml.etree import ElementTree

import numpy as np

AWKWARD = ["</script>", "<b>a&amp;", "%{x} $x", "<!--\"'", "]]>\x07é字"]


class Picture:
    """An SVG. Places are in the pixels of its picture, y downward."""

    def __init__(self, markup):
        self.root = ElementTree.fromstring(markup)
        for element in self.root.iter():
            element.tag = element.tag.removeprefix("{http://www.w3.org/2000/svg}")

    def layer(self, name, tag):
        return self.root.findall(f".//g[@class='{name}']//{tag}")

    def dots(self, layer):
        found = [(each.get("cx"), each.get("cy")) for each in self.layer(layer, "circle")]
        return np.array(found, float).reshape(-1, 2)

    def shapes(self, layer):
        """Return each polygon or line of a layer, with the element that holds it."""
        return [
            (np.array([point.split(",") for point in part.rstrip("Z").split()], float), path)
            for path in self.layer(layer, "path")
            for part in path.get("d").split("M")[1:]
        ]

    @property
    def names(self):
        """The middle of each name, before any turn."""
        return {
            " ".join(text.itertext()): np.mean(
                [(float(line.get("x")), float(line.get("y")) - 3.85) for line in text], axis=0
            )
            for text in self.root.findall(".//g[@id='names']/text")
        }

    @property
    def keys(self):
        return [text.text for text in self.root.findall(".//g[@id='legends']//text")]

    @property
    def paper(self):
        return self.root.find("rect").get("fill")

    def check_pixels(self, image):
        """The image must be this picture, enlarged: each label's dot has its colour there."""
        scale = image.width / float(self.root.get("width"))
        assert scale > 2
        assert abs(image.height - scale * float(self.root.get("height"))) <= 1
        shift = np.array(self.root.find("g").get("transform")[10:-1].split(), float)
        pixels = image.convert("RGB")
        for dot, circle in zip(self.dots("labels"), self.layer("labels", "circle"), strict=True):
            colour = pixels.getpixel(np.rint((dot + shift) * scale).astype(int).tolist())
            assert "#{:02x}{:02x}{:02x}".format(*colour) == circle.get("fill")


def placing(points, pixels):
    """Return the shift and even scale, y flipped, that takes points to pixels. It must exist."""
    points = np.asarray(points, float) * (1, -1)
    scale = np.ptp(pixels, axis=0).sum() / np.ptp(points, axis=0).sum()
    shift = (pixels - scale * points).mean(axis=0)
    np.testing.assert_allclose(scale * points + shift, pixels, atol=0.02)
    return lambda others: scale * np.asarray(others, float) * (1, -1) + shift


def slots_xy(placed):
    return np.array([(q + r / 2, r * 3**0.5 / 2) for _, q, r in placed])


def payload(page):
    """Return what an HTML file gives its script."""
    return json.loads(re.search(r'id="picture">(.*?)</script>', page, re.DOTALL)[1])

"""An SVG as PNG or PDF, by vl-convert, which needs no browser and brings its own font."""

from untangle_dash.figures.export.svg import LONGEST_SIDE, SHARPNESS, Svg


def png_of(svg: Svg) -> bytes:
    import vl_convert  # It is 80 MB, and only an export needs it.

    scale = min(SHARPNESS, LONGEST_SIDE / max(svg.width, svg.height))
    return vl_convert.svg_to_png(svg.markup, scale)


def pdf_of(svg: Svg) -> bytes:
    """Return one page of the picture's size, with vector shapes and its fonts embedded."""
    import vl_convert

    return vl_convert.svg_to_pdf(svg.markup)

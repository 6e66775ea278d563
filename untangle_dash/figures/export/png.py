"""An SVG as pixels, by Kaleido and the Chromium that is installed."""

import base64
from pathlib import Path

from untangle_dash.core.errors import InputError
from untangle_dash.figures.export.svg import LONGEST_SIDE, SHARPNESS, Svg

_OFFLINE = ("--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND")
_WAY_OUT = "Or export .svg, or use the dashboard's Export menu; neither needs it."


def check_rasteriser() -> None:
    """Raise InputError unless `png_of` has what it needs. Nothing is ever downloaded."""
    try:
        import kaleido  # noqa: F401
        from choreographer.browsers import Chromium
    except ImportError as error:
        raise InputError(f"PNG needs Kaleido: pip install kaleido. {_WAY_OUT}") from error
    browser = Chromium.find_browser(skip_local=False)
    if not (browser and Path(browser).is_file()):
        raise InputError(
            "PNG needs Chromium, Chrome or Edge, and none was found. Install one, or give its "
            f"path in BROWSER_PATH. {_WAY_OUT}"
        )


def png_of(svg: Svg) -> bytes:
    check_rasteriser()
    import kaleido
    from choreographer.browsers import Chromium

    class Offline(Chromium):
        def get_cli(self) -> list[str]:
            return [*super().get_cli(), *_OFFLINE]

    # Kaleido takes only Plotly figures, so this is one that holds nothing but the SVG.
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.markup.encode()).decode()}"
    hidden = {"visible": False}
    layout = {
        "images": [{"source": source, "x": 0, "y": 1, "sizex": 1, "sizey": 1}],
        "margin": dict.fromkeys("lrtb", 0),
        "xaxis": hidden,
        "yaxis": hidden,
    }
    scale = min(SHARPNESS, LONGEST_SIDE / max(svg.width, svg.height))
    options = {"format": "png", "width": svg.width, "height": svg.height, "scale": scale}
    # MathJax would come from a CDN, and Chromium would call its maker.
    browser = {"mathjax": False, "browser_cls": Offline}
    try:
        return bytes(
            kaleido.calc_fig_sync({"data": [], "layout": layout}, opts=options, kopts=browser)
        )
    except Exception as error:
        # Kaleido's many errors share no base class.
        cause = f"{type(error).__name__}: {next(iter(error.args), '')!s:.200}"
        raise InputError(f"The browser could not draw the PNG ({cause}). {_WAY_OUT}") from error

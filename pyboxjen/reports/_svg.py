"""A report's figure as SVG. Importing this loads matplotlib.

`savefig` takes its choices from matplotlib's settings, which belong to the user and to every
thread. So the choices that a report needs are made by a renderer of our own.
"""

import hashlib
import io
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.backends import backend_mixed, backend_svg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.text import Text

_POINTS_PER_INCH, _PIXELS_PER_INCH = 72, 100
# These have no type annotations.
_Svg: Any = backend_svg.RendererSVG
_WithImages: Any = backend_mixed.MixedModeRenderer


class _Renderer(_Svg):  # type: ignore[misc]
    def draw_text(self, *arguments: Any, ismath: Any = False, mtext: Any = None) -> None:
        """Text stays text, so the browser finds a font for any script that matplotlib's lacks."""
        self._draw_text_as_text(*arguments, ismath, mtext)

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> Any:
        """A letter that the font lacks is measured as a wide one, and so causes no warning."""
        font = get_font(findfont(prop))
        known = "".join(letter if font.get_char_index(ord(letter)) else "W" for letter in s)
        return super().get_text_width_height_descent(known, prop, ismath)

    def _make_id(self, kind: str, content: object) -> str:
        """Not salted at random, so that the same figure gives the same bytes."""
        return kind + hashlib.sha256(str(content).encode()).hexdigest()[:10]


class _Canvas(FigureCanvasBase):
    """Gives the layout the same measures of text as the drawing."""

    def get_renderer(self) -> _Renderer:
        return _Renderer(1, 1, io.StringIO())


def as_svg(figure: Figure) -> str:
    """The figure, with no background. It is changed on the way, so it must be the report's own."""
    _Canvas(figure)
    figure.set_dpi(_POINTS_PER_INCH)
    for background in (figure.patch, *(axes.patch for axes in figure.axes)):
        background.set_visible(False)
    for text in figure.findobj(Text):
        text.set_usetex(False)
    image, inches = io.StringIO(), figure.get_size_inches()
    unsigned = {"Date": None, "Creator": None}
    svg = _Renderer(*inches * _POINTS_PER_INCH, image, None, _PIXELS_PER_INCH, metadata=unsigned)
    figure.draw(_WithImages(figure, *inches, _PIXELS_PER_INCH, svg))
    svg.finalize()
    return image.getvalue()

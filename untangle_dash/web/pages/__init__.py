"""The pages, in the order of the navigation bar."""

from untangle_dash.state.view import View
from untangle_dash.web.pages import compare, data, evaluate, gbc, map, metadata, radviz
from untangle_dash.web.part import Page

PAGES = (map.PAGE, metadata.PAGE, evaluate.PAGE, compare.PAGE, radviz.PAGE, gbc.PAGE, data.PAGE)


def page_of(view: View) -> Page:
    return next(page for page in PAGES if page.name == view.page)

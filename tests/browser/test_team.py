"""Two people in two browsers. One corrects or deletes a dataset, and the other loses nothing."""

import pytest
from selenium.webdriver import Keys

from tests.browser.harness import Tab, serving, start_chromium
from tests.browser.mapping import animals, place_of, placed, rim, selected_ids, slot_of, xy
from tests.browser.test_data import field, upload
from tests.hosting.services import TOKEN
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.hosting.access import Access

pytestmark = pytest.mark.usefixtures("papers_layout")


def named(tab, name):
    """Send the header that a proxy would."""
    tab.driver.execute_cdp_cmd("Network.setExtraHTTPHeaders", {"headers": {"X-User": name}})
    return tab


@pytest.fixture(scope="module")
def second_chromium(chromium):
    driver = start_chromium()
    yield driver
    driver.quit()


class Story:
    """A has uploaded a file. B has opened it, moved a label and selected items."""

    def __init__(self, a, b, url, path):
        self.a, self.b, self.url = upload(a.open(url + "data"), path), b, url
        b.open(url + "data").find("[title='zoo.csv']").click()
        assert "user-a, " in b.rest().text(".entry[aria-current=true]")
        self.automatic = placed(b.press("See its map").press("−"))
        b.drag(place_of(b, slot_of(b, "ant")), place_of(b, rim(self.automatic)[0]))
        x, y = sum(map(xy, self.automatic)) / len(self.automatic)
        b.press("Box").drag(b.at("map", x - 0.6, y - 0.4), b.at("map", x + 0.6, y + 0.4))
        self.key, self.work = b.view["dataset"], (placed(b), selected_ids(b))
        assert self.work[0] != self.automatic and self.work[1]

    def b_saves(self):
        self.b.press("Save view").find("#save-view input").send_keys("Mine", Keys.ENTER)
        link = self.b.rest().find("#saved-link input").get_property("value")
        self.b.keys(Keys.ESCAPE)
        return link

    def assert_b_has_everything(self):
        b = self.b
        assert (placed(b), selected_ids(b)) == self.work
        assert placed(b.press("Undo")) == self.automatic
        assert placed(b.press("Redo")) == self.work[0]

    def assert_shows_the_work(self, link):
        self.a.open(link)
        assert (self.a.view["dataset"], placed(self.a), selected_ids(self.a)) == (
            self.key,
            *self.work,
        )


@pytest.fixture
def story(tab, second_chromium, tmp_path):
    zoo = animals()
    frame = zoo.metadata[["year"]].assign(**dict(zip(zoo.labels, zoo.raw.T, strict=True)))
    frame.set_axis(zoo.ids).to_csv(tmp_path / "zoo.csv", index_label="name")
    access = Access(None, "X-User", ("127.0.0.1",), ("admin",))
    with serving(Workspace(tmp_path / "store"), access=access) as url:
        b = named(Tab(second_chromium), "user-b")
        yield Story(named(tab, "user-a"), b, url, tmp_path / "zoo.csv")
        assert not b.complaints()
        for each in (tab, b):
            each.driver.get("about:blank")


def test_a_correction(story):
    a, b = story.a, story.b
    a.choose(field(a, "scale"), "Softmax: for logits").press("Read again")
    a.until(lambda: a.view["dataset"] != story.key)
    a.rest()

    story.assert_b_has_everything()
    assert "corrected by user-a" in b.text(".fate") and b.view["dataset"] == story.key
    link = story.b_saves()
    b.open(story.url)
    story.assert_b_has_everything()

    b.press("Carry my work to the new one")
    assert b.view["dataset"] == a.view["dataset"] and not b.all(".fate")
    assert (placed(b), selected_ids(b)) == story.work
    assert placed(b.press("Undo")) == story.automatic
    story.assert_shows_the_work(link)


def test_a_deletion(story):
    a, b = story.a, story.b
    a.press("Delete").press("Move to the trash")
    assert "zoo.csv" in a.text(".trashed")

    story.assert_b_has_everything()
    assert "deleted by user-a" in b.text(".fate") and not b.all(".fate button")
    link = story.b_saves()
    a.press("Empty the trash…").press("Delete for good")
    assert "Kept in the trash" in a.text(".notices")
    b.open(story.url)
    story.assert_b_has_everything()

    story.assert_shows_the_work(link)
    assert not a.press("Restore it").all(".fate")
    story.assert_b_has_everything()
    assert not b.all(".fate")


def test_logging_out(tab, tmp_path):
    with serving(Workspace(tmp_path, [animals()]), access=Access(TOKEN), prefix="/team/") as url:
        tab.open(f"{url}team/data?token={TOKEN}").button("Log out").click()
        tab.find("input[name=token]")
        assert tab.driver.current_url == f"{url}team/" and not tab.driver.get_cookies()
        assert all("401" in complaint for complaint in tab.complaints())

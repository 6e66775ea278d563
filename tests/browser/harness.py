"""A server on loopback and a tab of Chromium, driven as a user would: by pointer and keys."""

import json
import os
import shutil
import socket
import threading
from contextlib import contextmanager

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from untangle_dash.web.app import create_app
from untangle_dash.web.hosting.server import embedded_server, stop

PATIENCE = 120
_FLAGS = (
    "--headless --disable-background-networking --disable-component-update --disable-sync "
    "--no-first-run --disable-quic --disable-dev-shm-usage --enable-unsafe-swiftshader"
)
_IDLE = """
const done = arguments[0];
const idle = () => typeof ud === "object" && ud.view && !document.body.classList.contains("busy")
  && document.querySelector(`.page-${ud.view.page}`) && !document.querySelector("[aria-busy=true]");
let calm = 0;
const look = () => ((calm = idle() ? calm + 1 : 0) > 2 ? done() : requestAnimationFrame(look));
look();
"""


def find_chromium():
    """Return the paths of the browser and its driver, or None."""
    names = ("chromium", "chromium-browser", "google-chrome")
    browser = next(filter(None, map(shutil.which, names)), None)
    driver = shutil.which("chromedriver")
    return (browser, driver) if browser and driver else None


def start_chromium():
    os.environ.update(SE_OFFLINE="true", SE_AVOID_STATS="true")
    options = webdriver.ChromeOptions()
    options.binary_location, driver = find_chromium()
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in [*_FLAGS.split(), *(["--no-sandbox"] if is_root else [])]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    chromium = webdriver.Chrome(options, Service(driver))
    chromium.set_script_timeout(PATIENCE)
    return chromium


@contextmanager
def serving(workspace, **options):
    """Serve a workspace from a thread, and yield its URL."""
    listener = socket.create_server(("127.0.0.1", 0))
    app = create_app(workspace, **options)
    server = embedded_server(app.server, listener)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
    finally:
        stop(server)
        thread.join(PATIENCE)


class Tab:
    """Each action returns once the page has come to rest. Places are in the window's pixels."""

    def __init__(self, driver, size=(1366, 768)):
        self.driver = driver
        self.resize(*size)

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, url):
        self.url = url
        self.driver.get(url)
        return self.rest()

    def rest(self):
        self.driver.execute_async_script(_IDLE)
        return self

    def until(self, condition):
        return WebDriverWait(self.driver, PATIENCE, 0.05).until(lambda _: condition())

    def js(self, expression, *arguments):
        """Return an expression's value, by way of JSON."""
        script = f"return JSON.stringify(({expression}) ?? null)"
        return json.loads(self.driver.execute_script(script, *arguments))

    @property
    def view(self):
        return self.js("ud.view")

    def find(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.js("document.querySelector(arguments[0])?.innerText", selector)

    def button(self, text, within="body"):
        """Return the visible button or link with this text."""
        script = """const [text, within] = arguments;
            return [...document.querySelector(within).querySelectorAll("button, a, summary")]
                .find((each) => each.offsetParent && each.innerText.trim() === text)"""
        return self.until(lambda: self.driver.execute_script(script, text, within))

    def press(self, text, within="body"):
        self.button(text, within).click()
        return self.rest()

    def control(self, path):
        """Return a setting's control, with its menu open and no other."""
        control = self.find("#set-" + path.replace(".", "-"))
        menus = """[...document.querySelectorAll("details.menu")]
            .filter((menu) => menu.open !== menu.contains(arguments[0]))
            .map((menu) => menu.firstChild.click())"""
        self.js(menus, control)
        return control

    def choose(self, control, text):
        """Choose in a dropdown, given by its path or as an element."""
        box = Select(self.control(control) if isinstance(control, str) else control)
        # An entry may go on, after a gap, to say when it is of use.
        texts = self.js("[...arguments[0]].map((each) => each.text)", box.options)
        box.select_by_index([each.partition("\u2003")[0] for each in texts].index(text))
        return self.rest()

    def switch(self, path):
        self.control(path).click()
        return self.rest()

    def keys(self, *keys):
        self.driver.switch_to.active_element.send_keys(*keys)
        return self.rest()

    def at(self, stage, x, y):
        """Return the place of a point of a stage's plane."""
        return tuple(
            self.js(
                """((stage, x, y) => {
                    const frame = stage.plane.getBoundingClientRect();
                    const [px, py] = stage.camera.toPixels(x, y);
                    return [Math.round(frame.left + px), Math.round(frame.top + py)];
                })(ud.stages[arguments[0]], arguments[1], arguments[2])""",
                *(stage, float(x), float(y)),
            )
        )

    def under(self, stage, place):
        """Return the point of a stage's plane under a place."""
        point = (
            "ud.pointOn(ud.stages[arguments[0]], {clientX: arguments[1], clientY: arguments[2]})"
        )
        return tuple(map(self.js(point, stage, *place).get, "xy"))

    def middle(self, element):
        box = self.js("arguments[0].getBoundingClientRect()", element)
        return round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)

    def pointer(self, *steps):
        """Do each step at once: a place to move to, "down" or "up". It does not wait."""
        actions = ActionBuilder(self.driver, duration=0)
        for step in steps:
            if isinstance(step, str):
                getattr(actions.pointer_action, f"pointer_{step}")()
            else:
                actions.pointer_action.move_to_location(*step)
        actions.perform()
        return self

    @contextmanager
    def holding(self, key):
        webdriver.ActionChains(self.driver).key_down(key).perform()
        yield
        webdriver.ActionChains(self.driver).key_up(key).perform()

    def click(self, place):
        return self.pointer(place, "down", "up").rest()

    def drag(self, start, *places):
        return self.pointer(start, "down", *places, "up").rest()

    def wheel(self, place, amount):
        actions = ActionBuilder(self.driver)
        actions.wheel_action.scroll(*place, 0, amount)
        actions.perform()
        return self.rest()

    def screenshot(self, path):
        self.driver.save_screenshot(str(path))

    def complaints(self):
        """Return the console's errors, and the requests that left loopback, since the last call."""
        errors = [e["message"] for e in self.driver.get_log("browser") if e["level"] == "SEVERE"]
        events = [json.loads(e["message"])["message"] for e in self.driver.get_log("performance")]
        sent = [e["params"] for e in events if e["method"] == "Network.requestWillBeSent"]
        local = ("http://127.0.0.1:", "data:", "blob:", "file:", "chrome:", "about:")
        return errors + [
            r["request"]["url"] for r in sent if not r["request"]["url"].startswith(local)
        ]

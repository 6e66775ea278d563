// Notices, the tooltip, and the bar that shows that something is under way.
"use strict";

{
  const notices = ud.element("div", { className: "notices", role: "status" });
  const tip = ud.element("div", { className: "tip", hidden: true });
  document.body.append(notices, tip);

  ud.notify = (text, isFault = false) => {
    [...notices.children].find((old) => old.firstChild.textContent === text)?.remove();
    const close = ud.element("button", { className: "link", title: "Close" }, "×");
    const notice = ud.element(
      "div",
      { className: isFault ? "notice fault" : "notice" },
      ud.element("span", {}, text),
      close,
    );
    close.onclick = () => notice.remove();
    notices.append(notice);
    setTimeout(close.onclick, (isFault ? 10_000 : 4000) + 50 * text.length);
  };

  // Notices are about the page on which they arose, or to which their event led.
  ud.dismissNotices = () => notices.replaceChildren();

  // `content` is a Tip from the server, or null to hide it. `at` is a pointer event.
  // `above` are elements to show first.
  ud.tip = (content, at, above = []) => {
    tip.hidden = !content && !above.length;
    if (tip.hidden) return;
    const rows = content?.rows.flatMap(([name, value]) => [
      ud.element("dt", {}, name),
      ud.element("dd", {}, value),
    ]);
    const told = content
      ? [ud.element("strong", {}, content.title), ud.element("dl", {}, ...rows)]
      : [];
    tip.replaceChildren(...above, ...told);
    const place = (point, size, room) =>
      Math.max(0, point + 18 + size > room ? point - 18 - size : point + 18);
    const left = place(at.clientX, tip.offsetWidth, innerWidth);
    tip.style.translate = `${left}px ${place(at.clientY, tip.offsetHeight, innerHeight)}px`;
  };

  let underWay = 0;
  const isBusy = () => underWay > 0 || document.querySelector("[aria-busy=true]") !== null;
  ud.showBusy = () => document.body.classList.toggle("busy", isBusy());

  // Runs `work`, shows the bar meanwhile, and tells the user if it fails.
  ud.busy = async (work) => {
    underWay += 1;
    ud.showBusy();
    try {
      return await work();
    } catch (error) {
      ud.notify(error.message, true);
    } finally {
      underWay -= 1;
      ud.showBusy();
    }
  };
}

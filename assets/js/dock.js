// The divider above the item table: drag it, or give it the focus and press the arrow keys.
{
  const KEY = "untangle-dock";
  const [LEAST, MOST, STEP, USUAL] = [15, 70, 4, 30]; // per cent of the window's height
  const kept = (use) => {
    try {
      return use(sessionStorage);
    } catch {
      return null; // A frame may be denied its storage.
    }
  };
  let share = Number(kept((storage) => storage.getItem(KEY))) || USUAL;

  const resize = (wanted) => {
    share = Math.min(Math.max(wanted, LEAST), MOST);
    document.documentElement.style.setProperty("--dock-height", `${share}vh`);
    document.querySelector(".divider")?.setAttribute("aria-valuenow", Math.round(share));
    kept((storage) => storage.setItem(KEY, share));
  };
  resize(share);

  document.addEventListener("pointerdown", (event) => {
    const divider = event.target.closest(".divider");
    if (!divider) return;
    const before = share;
    divider.setPointerCapture(event.pointerId);
    divider.onpointermove = ({ clientY }) =>
      resize(before + (100 * (event.clientY - clientY)) / innerHeight);
    divider.onlostpointercapture = () => {
      divider.onpointermove = null;
    };
  });

  document.addEventListener("keydown", (event) => {
    const way = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (way && event.target.matches(".divider")) resize(share + way * STEP);
  });
}

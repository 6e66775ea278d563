// An open menu is shifted sideways as far as keeps it in the window.
{
  const MARGIN = 6;

  const keepInSight = (list) => {
    list.style.translate = "";
    const { left, right } = list.getBoundingClientRect();
    const shift = Math.max(MARGIN - left, Math.min(0, innerWidth - MARGIN - right));
    list.style.translate = `${shift}px`;
  };
  // A list has a size from when it opens, and its panels may fill it later.
  const sizes = new ResizeObserver((entries) => {
    for (const { target } of entries) keepInSight(target);
  });

  document.addEventListener("click", (event) => {
    const list = event.target.closest("details.menu > summary")?.nextElementSibling;
    if (!list) return;
    sizes.disconnect();
    sizes.observe(list);
  });
}

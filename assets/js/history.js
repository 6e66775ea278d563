// The keys for undo and redo, on each page that keeps a history.

document.addEventListener("keydown", (event) => {
  const [key, page] = [event.key?.toLowerCase(), ud.view?.page];
  if (!(event.ctrlKey || event.metaKey) || !(key === "z" || key === "y")) return;
  const isTyping = event.target.matches("input:not([type=range], [type=checkbox]), textarea");
  if (isTyping || !ud.view?.[page].history) return;
  event.preventDefault();
  ud.send({ kind: `${page}.${key === "y" || event.shiftKey ? "redo" : "undo"}` });
});

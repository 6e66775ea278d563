// Links to saved views: showing one after a save, copying it, and opening the one in the address.
"use strict";

{
  const linkTo = (id) => `${location.origin}${ud.prefix}?view=${id}`;

  ud.on("start", (events) => {
    const address = new URL(location);
    const id = address.searchParams.get("view");
    if (id === null) return;
    // First, so that nothing is laid out for the view that it replaces.
    events.unshift({ kind: "view.open", id: id.slice(0, 100) });
    // A reload is to keep what the user does from here on.
    address.searchParams.delete("view");
    history.replaceState(null, "", address);
  });

  ud.actions.copyLink = async (id) => {
    try {
      await navigator.clipboard.writeText(linkTo(id));
      ud.notify("The link is copied.");
    } catch {
      // Browsers lend the clipboard only to pages on HTTPS or on this machine.
      ud.notify(`Copy this link: ${linkTo(id)}`);
    }
  };

  let known;
  ud.on("view", () => {
    const { saved } = ud.view.data;
    const isNews = known !== undefined && saved !== known;
    const place = document.getElementById("saved-link");
    known = saved;
    if (!isNews || !place) return;
    if (!saved) return place.replaceChildren();
    const link = ud.element("input", { value: linkTo(saved), readOnly: true, ariaLabel: "Link" });
    link.className = "form-control form-control-sm";
    const copy = ud.element("button", { className: "action" }, "Copy link");
    copy.dataset.action = JSON.stringify(["copyLink", saved]);
    place.replaceChildren(ud.element("strong", {}, "Saved"), link, copy);
    place.closest("details").open = true;
    link.select();
  });
}

// Items as cards: their image or text, and a bar of their mixture.
{
  const TINY = 64; // px; a smaller image is enlarged without blurring
  const div = (className, ...children) => ud.element("div", { className }, ...children);

  const imageOf = (row) => {
    const src = `${ud.prefix}api/images/${encodeURIComponent(ud.view.dataset)}/${row}`;
    const image = ud.element("img", { loading: "lazy", alt: "", src });
    image.onload = () => image.classList.toggle("tiny", image.naturalWidth < TINY);
    return image;
  };

  const partsOf = ({ row, id, text, has_image: hasImage, facts, mixture, verdict }) => {
    const pieces = mixture.map(([name, share, value]) => {
      const piece = ud.element("i", { title: `${name}: ${value}` });
      piece.style.width = `${100 * share}%`;
      return piece;
    });
    const shares = mixture.map(([name, , value]) =>
      ud.element("span", {}, ud.element("b", {}, name), ` ${value}`),
    );
    const said = facts.map(([name, value]) =>
      /^[\d.]{1,3}($| \()/.test(value) ? `${name} ${value}` : value,
    );
    const about = div("about", ud.element("span", { className: "id" }, id));
    if (said.length) about.append(ud.element("span", {}, said.join(" · ")));
    about.title = [id, ...facts.map((fact) => fact.join(": "))].join("\n");
    return [
      ...(hasImage ? [imageOf(row)] : []),
      about,
      ...(verdict ? [ud.element("div", { className: "verdict", title: verdict }, verdict)] : []),
      ...(text ? [div("text", text)] : []),
      div("mixture", ...pieces),
      div("shares", ...shares),
    ];
  };

  const kindOf = ({ text, has_image: hasImage }) =>
    `item-card ${hasImage && !text ? "pictured" : ""}`;

  const buttonOf = (card) => {
    const button = ud.element("button", { className: kindOf(card) }, ...partsOf(card));
    button.dataset.event = JSON.stringify({ kind: "table.inspect", row: card.row });
    return button;
  };

  const deckOf = (cards) =>
    div(`deck ${cards.every((card) => card.has_image && !card.text) ? "pictures" : ""}`, ...cards.map(buttonOf));

  ud.painters.cards = ({ title, cards, empty, of }, target) => {
    if (!ud.same(of, target.of)) target.closest(".pane")?.scrollTo(0, 0);
    target.of = of;
    const content = cards.length ? deckOf(cards) : ud.element("p", { className: "hint" }, empty);
    const head = title ? [ud.element("h2", {}, title)] : [];
    target.replaceChildren(...(title || cards.length ? [...head, content] : []));
  };

  ud.painters.portrait = (row, target) =>
    target.replaceChildren(...(row === null ? [] : [imageOf(row)]));

  ud.itemsInTip = (item, images = []) => {
    if (item) return [div(kindOf({ ...item, text: "-" }), ...partsOf(item))];
    return images.length ? [div("images", ...images.map(imageOf))] : [];
  };

  // Beside the table, the cards are of its page, in its order.
  ud.on("grid", (api) => {
    let shown = null;
    const show = () => {
      const target = document.getElementById("grid-cards");
      target.parentElement.dataset.shows = ud.view.table.shows;
      const [size, page] = [api.paginationGetPageSize(), api.paginationGetCurrentPage()];
      const count = Math.min(size, api.getDisplayedRowCount() - page * size);
      const rows = Array.from({ length: count }, (_, at) => api.getDisplayedRowAtIndex(page * size + at)?.data);
      if (!rows.every(Boolean)) return;
      const cards = ud.view.table.shows === "table" ? [] : rows.map((row) => row.card);
      const key = JSON.stringify([ud.view.dataset, cards]);
      if (key === shown) return;
      shown = key;
      target.replaceChildren(deckOf(cards));
      target.scrollTo(0, 0);
    };
    api.addEventListener("paginationChanged", show);
    ud.on("rows", () => ud.busy(() => new Promise(requestAnimationFrame).then(show)));
    ud.on("view", () => {
      if (ud.view.table.shows !== document.querySelector(".listing").dataset.shows) show();
    });
    show();
  });
}

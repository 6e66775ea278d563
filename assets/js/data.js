// The Data page: its table of first rows, its boxes for names, and the end of a reading.
"use strict";

{
  let adopted = null;
  ud.on("view", () => {
    const { pending } = ud.view.data;
    if (!pending?.outcome?.key || pending.id === adopted) return;
    adopted = pending.id;
    ud.send({ kind: "data.adopt" });
  });

  ud.actions.chooseDataset = (dataset) =>
    ud.send({ kind: "set", path: "data.pending", value: null }, { kind: "open", dataset });

  const heading = ({ name, role, group, flip }) => {
    const tag = ud.element("small", {}, group ? `${role} in ${group}` : role);
    if (flip) {
      const isLabel = role === "label";
      const box = ud.element("input", { type: "checkbox", checked: isLabel });
      box.title = box.ariaLabel = isLabel ? `Make ${name} metadata` : `Make ${name} a label`;
      box.dataset.event = JSON.stringify(flip);
      tag.prepend(box);
    }
    return ud.element("th", { className: role, title: name }, tag, name);
  };

  ud.painters.firstRows = (table, target) => {
    if (!table) return target.replaceChildren();
    const { caption, columns } = table;
    const row = (cells) => ud.element("tr", {}, ...cells);
    const cell = (at) => (column) =>
      ud.element("td", { className: column.role, title: column.cells[at] }, column.cells[at]);
    const head = ud.element("thead", {}, row(columns.map(heading)));
    const rows = columns[0].cells.map((_, at) => row(columns.map(cell(at))));
    const whole = ud.element("table", {}, head, ud.element("tbody", {}, ...rows));
    target.replaceChildren(
      ud.element("h2", {}, "First rows"),
      ud.element("p", { className: "hint" }, caption),
      ud.element("div", { className: "sheet", tabIndex: 0 }, whole),
    );
  };

  const nameBox = ({ label, original, name }) => {
    const box = ud.element("input", { value: name, placeholder: original, maxLength: 200 });
    box.className = "form-control form-control-sm";
    box.onchange = () => ud.send({ kind: "data.rename", label, name: box.value });
    const caption = ud.element("span", { title: label ?? "" }, label ?? "The dataset");
    return ud.element("label", { className: "control" }, caption, box);
  };

  ud.painters.names = ({ hint, boxes = [] }, target) =>
    target.replaceChildren(ud.element("p", { className: "hint" }, hint), ...boxes.map(nameBox));
}

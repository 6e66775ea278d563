// Sends a file that was chosen, or dropped on any page, in pieces, with progress and cancel.
"use strict";

{
  const title = ud.element("span");
  const meter = ud.element("progress");
  const cancel = ud.element("button", { className: "action" }, "Cancel");
  const bar = ud.element("div", { className: "job upload", role: "status", hidden: true });
  const chooser = ud.element("input", { type: "file", id: "file-chooser", hidden: true });
  bar.append(title, meter, cancel);
  document.body.append(bar, chooser);

  // XMLHttpRequest, as fetch does not tell how much it has sent.
  const put = (path, piece, signal, sent) =>
    new Promise((resolve, reject) => {
      const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
      const fail = (text) => reject(new Error(text));
      request.open("PUT", `${ud.prefix}api/${path}`);
      request.setRequestHeader("Content-Type", "application/octet-stream");
      request.upload.onprogress = ({ loaded }) => sent(loaded);
      request.onabort = resolve;
      request.onerror = () => fail("The upload was broken off, and nothing was stored. Try again.");
      request.onload = () => {
        if (request.status === 200) resolve();
        else fail(request.response?.fault ?? `The server refused the file (${request.status}).`);
      };
      signal.onabort = () => request.abort();
      request.send(piece);
    });

  // Returns the id of the upload, or null if the user cancels it.
  const send = async (file) => {
    const stop = new AbortController();
    cancel.onclick = () => stop.abort();
    const begun = await ud.post("uploads", { name: file.name, size: file.size });
    const { upload, piece } = await begun.json();
    for (let at = 0; at < file.size && !stop.signal.aborted; at += piece) {
      const sent = (bytes) => (meter.value = (at + bytes) / file.size);
      await put(`uploads/${upload}?offset=${at}`, file.slice(at, at + piece), stop.signal, sent);
    }
    if (!stop.signal.aborted) return upload;
    await ud.post(`uploads/${upload}/cancel`);
    return null;
  };

  const take = (files, event) =>
    ud.busy(async () => {
      if (!bar.hidden) throw new Error("Another file is on its way. Wait for it, or cancel it.");
      if (files.length > 1) {
        throw new Error("Give one file at a time. A file of metadata can be added afterwards.");
      }
      title.textContent = `Uploading ${files[0].name}`;
      meter.value = 0;
      bar.hidden = false;
      const upload = await send(files[0]).finally(() => (bar.hidden = true));
      if (upload) await ud.send({ ...event, upload });
    });

  // `purpose` is the event that the upload ends in.
  let purpose = { kind: "data.uploaded" };
  ud.actions.chooseFile = (kind, fields = {}) => {
    purpose = { kind, ...fields };
    chooser.click();
  };
  chooser.onchange = () => {
    if (chooser.files.length) take([...chooser.files], purpose);
    chooser.value = "";
  };

  const dragging = (isOver) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", isOver);
    const { files } = event.dataTransfer;
    if (event.type === "drop" && files.length) take([...files], { kind: "data.uploaded" });
  };
  addEventListener("dragover", dragging(true));
  addEventListener("dragleave", dragging(false));
  addEventListener("drop", dragging(false));
}

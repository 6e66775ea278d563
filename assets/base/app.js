// The namespace that all scripts share, and talking to the server. Dash loads this file first.
"use strict";

const ud = {
  view: null,
  actions: {}, // what buttons can call, by name
  painters: {}, // what draws a panel's data, by name
  behaviours: {}, // what gives a stage its gestures, by name
  ...JSON.parse(document.querySelector("meta[name=untangle]").content),
};

{
  const listeners = {};
  ud.on = (name, listener) => (listeners[name] ??= []).push(listener);
  ud.emit = (name, ...values) => listeners[name]?.forEach((listener) => listener(...values));

  ud.at = (path, root = ud.view) => path.split(".").reduce((value, key) => value?.[key], root);
  ud.same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  ud.wiring = (element, name) => JSON.parse(element.dataset[name] ?? "null");

  // Strings among the children become text nodes, so users' text is never read as markup.
  ud.element = (tag, properties = {}, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  const TYPES = { f4: Float32Array, i4: Int32Array, u1: Uint8Array };
  ud.array = (packed) => {
    if (!packed.values) {
      const text = atob(packed.bdata);
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      packed.values = new TYPES[packed.dtype](bytes.buffer);
    }
    return packed.values;
  };

  ud.post = async (path, body = {}) => {
    const response = await fetch(`${ud.prefix}api/${path}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    }).catch(() => {
      throw new Error("The server does not answer. Your view is kept; try again once it is back.");
    });
    if (response.ok) return response;
    const answer = await response.json().catch(() => ({}));
    throw new Error(answer.fault ?? `The server refused the request (${response.status}).`);
  };

  // The steps of undo are most of a view's size, and no question needs them.
  ud.withoutSteps = (view) => {
    const light = ["map", "radviz", "gbc"].map((page) => [
      page,
      { ...view[page], history: { ...view[page].history, past: [], future: [] } },
    ]);
    return { ...view, ...Object.fromEntries(light) };
  };
  const asked = (name, question) =>
    ud.post(`ask/${name}`, { view: ud.withoutSteps(ud.view), question });
  ud.ask = async (name, question = {}) => (await asked(name, question)).json();

  // For questions that follow the pointer: one at a time, and only the latest is answered.
  ud.asker = (answered) => {
    let wanted = null;
    let busy = false;
    return async (name, question) => {
      wanted = name && { name, question };
      if (busy) return;
      busy = true;
      for (let sent = null; wanted && sent !== wanted;) {
        sent = wanted;
        const answer = await ud.ask(sent.name, sent.question).catch(() => null);
        if (answer && wanted) answered(answer, sent.question, sent === wanted);
      }
      busy = false;
    };
  };

  ud.fetchFile = async (name, question = {}) => {
    const response = await asked(name, question);
    const title = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    const content = await response.blob();
    return new File([content], title, { type: content.type });
  };

  ud.save = (file) => {
    const link = ud.element("a", { href: URL.createObjectURL(file), download: file.name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };

  ud.actions.download = (...asking) => ud.busy(async () => ud.save(await ud.fetchFile(...asking)));
}

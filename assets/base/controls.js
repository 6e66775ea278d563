// What the controls of web/controls.py do, and how they come to show the view's values.
"use strict";

{
  const TYPING_PAUSE = 250;
  const inputOf = (control) => control.querySelector("input, select, textarea");

  const valueOf = (input) => {
    if (input.type === "checkbox") return input.checked;
    if (input.tagName === "SELECT") return input.value ? JSON.parse(input.value) : undefined;
    if (input.type === "number" || input.type === "range") {
      return input.value === "" ? null : Number(input.value);
    }
    return input.value;
  };

  const showAmount = (control, value) => {
    const output = control.querySelector("output");
    output.value = output.dataset.words ? (ud.wiring(output, "words")[value] ?? value) : value;
  };

  const submit = (form) => {
    const event = ud.wiring(form, "form");
    for (const field of form.querySelectorAll("[data-field]")) {
      event[ud.wiring(field, "field")] = valueOf(inputOf(field));
    }
    ud.send(event);
  };

  const commit = (control) => {
    const [path, value] = [ud.wiring(control, "setting"), valueOf(inputOf(control))];
    if (ud.isSending() || !ud.same(value, ud.at(path))) ud.set(path, value);
  };

  const CLICKS = {
    event: (event) => ud.send(event),
    action: ([name, ...values]) => ud.actions[name](...values),
    choice: ([path, value]) => ud.set(path, value),
    toggle: (path) => ud.set(path, !ud.at(path)),
    submit: (_, button) => submit(button.closest("[data-form]")),
    page: (page) => ud.set("page", page),
  };
  const CLICKABLE = Object.keys(CLICKS)
    .map((name) => `[data-${name}]`)
    .join();

  document.addEventListener("click", (event) => {
    const target = event.target.closest(CLICKABLE);
    for (const menu of document.querySelectorAll("details.menu[open]")) {
      if (target || !menu.contains(event.target)) menu.open = false;
    }
    if (!target || !ud.view || (target.href && (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    for (const [name, handle] of Object.entries(CLICKS)) {
      if (name in target.dataset) handle(ud.wiring(target, name), target);
    }
  });

  document.addEventListener("change", ({ target }) => {
    const control = target.closest("[data-setting]");
    const form = target.closest("[data-form]");
    if (control) commit(control);
    else if (form && !form.querySelector("[data-submit]")) submit(form);
  });

  let typing;
  document.addEventListener("input", ({ target }) => {
    const control = target.closest("[data-setting]");
    if (!control) return;
    if (target.type === "range") showAmount(control, target.value);
    if (target.type === "search") {
      clearTimeout(typing);
      typing = setTimeout(() => commit(control), TYPING_PAUSE);
    }
  });

  document.addEventListener("keydown", ({ key, target }) => {
    const form = target.closest("[data-form]");
    if (key === "Enter" && target.tagName === "INPUT" && form?.querySelector("[data-submit]")) {
      submit(form);
    }
    if (key === "Escape") document.querySelector("details.menu[open]")?.removeAttribute("open");
  });

  const show = (control) => {
    const input = inputOf(control);
    const value = ud.at(ud.wiring(control, "setting"));
    if (input.type === "range") showAmount(control, value);
    const inUse =
      input === document.activeElement && input.matches(":not(select, [type=checkbox])");
    if (inUse && (input.type !== "range" || input.matches(":active"))) return;
    if (input.tagName === "SELECT") {
      // By its value, as Python and JavaScript spell the same JSON differently.
      const option = [...input.options].find((o) => o.value && ud.same(JSON.parse(o.value), value));
      if (option && !option.selected) dash_clientside.set_props(input.id, { value: option.value });
    } else if (!ud.same(valueOf(input), value)) {
      dash_clientside.set_props(input.id, { value: value ?? "" });
    }
  };

  ud.on("synced", () => {
    const each = (name, update) => {
      for (const element of document.querySelectorAll(`[data-${name}]`)) {
        update(element, ud.wiring(element, name));
      }
    };
    each("choice", (button, [path, value]) => (button.ariaPressed = ud.same(ud.at(path), value)));
    each("toggle", (button, path) => (button.ariaPressed = Boolean(ud.at(path))));
    each("enabled", (button, path) => (button.disabled = !ud.at(path)?.length));
    each("page", (link, page) => (link.ariaCurrent = page === ud.view.page ? "page" : null));
    document.body.dataset.showing = ud.view.page;
    // While an event is under way, a control is ahead of the view.
    if (!ud.isSending()) each("setting", show);
  });
}

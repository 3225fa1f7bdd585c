// The fields, as a query for the server: base, exp, method, and mod and width where they apply.

import { byId } from "./dom.js";

export class Form {
  #methods;

  /** onEdit is called with each field that the reader changes. */
  constructor(methods, onEdit) {
    this.#methods = methods;
    byId("method").replaceChildren(...methods.map(({ title, name }) => new Option(title, name)));
    byId("problem").addEventListener("input", ({ target }) => {
      if (target.id === "method") this.#offerWidths(byId("width").value);
      byId("mod").disabled = !byId("use-mod").checked;
      onEdit(target);
    });
    // Enter hands the keys over to the player.
    byId("problem").addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target.type !== "text") return;
      event.preventDefault();
      byId("play").focus();
    });
  }

  read() {
    const query = { base: byId("base").value, exp: byId("exp").value };
    if (byId("use-mod").checked) query.mod = byId("mod").value;
    query.method = byId("method").value;
    if (byId("width").value) query.width = byId("width").value;
    return query;
  }

  write({ base, exp, mod, method, width }) {
    byId("base").value = base;
    byId("exp").value = exp;
    byId("mod").value = mod ?? byId("mod").value;
    byId("mod").disabled = mod === undefined;
    byId("use-mod").checked = mod !== undefined;
    byId("method").value = method;
    this.#offerWidths(width);
  }

  /** Returns the name of the method as it was chosen. */
  describeMethod() {
    const { title } = this.#method();
    const width = byId("width").value;
    return width ? `${title}, width ${width}` : title;
  }

  #method() {
    return this.#methods[byId("method").selectedIndex];
  }

  /** Lists the widths that the method takes, and selects the given one if it is among them. */
  #offerWidths(chosen) {
    const { minWidth = 1, maxWidth = 0 } = this.#method() ?? {};
    const options = [new Option("auto", "")];
    for (let width = minWidth; width <= maxWidth; width++) {
      options.push(new Option(width, width, false, String(width) === chosen));
    }
    byId("width").replaceChildren(...options);
    byId("width-field").hidden = maxWidth === 0;
  }
}

/** Shows each message beside the field that it is filed under, and clears the others. */
export function showFaults(faults) {
  for (const field of ["base", "exp", "mod", "method", "width"]) byId(field).ariaInvalid = field in faults;
  const messages = { ...faults, method: faults.method ?? faults.width };
  for (const place of ["base", "exp", "mod", "method", "request"]) {
    byId(`${place}-fault`).textContent = messages[place] ?? "";
  }
}

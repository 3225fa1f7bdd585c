// Every node that the scripts make is made here. Strings become text nodes, never markup, and
// the server's content policy turns any other way into an error.

export const byId = (id) => document.getElementById(id);

/** Returns an HTML element with the given classes and children. */
export function html(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** Returns an SVG element with the given attributes and children. */
export function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// Small helpers. Children given as strings become text nodes, so a name is never read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

const count = (value) => value.toLocaleString("en-US");

function showZ(z, digits = 3) {
  if (z === null) return "–";
  return (Number.isFinite(z) ? z.toFixed(digits) : z > 0 ? "∞" : "-∞").replace("-", "−");
}

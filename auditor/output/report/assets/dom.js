// Making elements. A string always becomes a text node, so nothing from a mod is ever read as markup.

/** `tag` may have classes, as in "p.muted". Attributes are optional; one whose value is a function is a listener. */
function el(tag, ...rest) {
  const [name, ...classes] = tag.split(".");
  return build(document.createElement(name), classes, rest);
}

function svg(tag, ...rest) {
  const [name, ...classes] = tag.split(".");
  return build(document.createElementNS("http://www.w3.org/2000/svg", name), classes, rest);
}

function build(node, classes, rest) {
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  if (classes.length) node.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style") setStyle(node, value);
    else if (typeof value === "function") node.addEventListener(name, value);
    else if (isPresent(value)) node.setAttribute(name, value);
  }
  return fill(node, rest);
}

/** The content security policy allows no `style` attribute, only this. A number is in pixels. */
function setStyle(node, style) {
  for (const [name, value] of Object.entries(style)) {
    node.style.setProperty(name, typeof value === "number" ? `${value}px` : value);
  }
}

function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(isPresent));
  return node;
}

const isPresent = (value) => value !== null && value !== undefined && value !== false;
const grouped = (number) => number.toLocaleString("en-US");
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;
const listed = (texts) => new Intl.ListFormat("en-GB").format(texts);
const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** One of our messages: what it has in backticks is code. */
function message(text) {
  const parts = text.split("`");
  return parts.length % 2 ? parts.map((part, index) => (index % 2 ? el("code", part) : part)) : text;
}

function card(title, remark, ...content) {
  return el("section.card", el("h2", title), remark && el("p.remark", remark), content);
}

/** Pairs of a term and its value. */
function facts(...pairs) {
  const shown = pairs.filter(Boolean);
  return el("dl.facts", shown.map(([term, value]) => el("div", el("dt", term), el("dd", value))));
}

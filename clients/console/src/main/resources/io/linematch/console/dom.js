// Builds and updates the page. Users' text only ever goes in as text nodes and attribute values.
export const byId = id => document.getElementById(id);

const maker = namespace => (tag, attributes = {}, ...children) => {
  const node = document.createElementNS(namespace, tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...nodesOf(children));
  return node;
};
const nodesOf = children => children.flat(3).filter(child => child || child === 0)
  .map(child => child instanceof Node ? child : document.createTextNode(child));

export const html = maker("http://www.w3.org/1999/xhtml");
export const svg = maker("http://www.w3.org/2000/svg");

const keyOf = node => `${node.nodeName} ${node.getAttribute?.("data-key") ?? ""}`;

// Makes an element's children equal to these, but keeps those it can, and with them the focus, a click and a movement.
export function show(parent, ...children) {
  const old = new Map();
  for (const node of parent.childNodes) {
    if (!old.has(keyOf(node))) old.set(keyOf(node), []);
    old.get(keyOf(node)).push(node);
  }
  const wanted = nodesOf(children).map(node => {
    const kept = old.get(keyOf(node))?.shift();
    return kept ? copyInto(kept, node) : node;
  });
  [...old.values()].flat().forEach(node => node.remove());
  let next = parent.firstChild;
  for (const node of wanted) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function copyInto(kept, node) {
  if (node.nodeType === Node.TEXT_NODE) {
    if (kept.data !== node.data) kept.data = node.data;
    return kept;
  }
  kept.getAttributeNames().filter(name => !node.hasAttribute(name)).forEach(name => kept.removeAttribute(name));
  for (const {name, value} of node.attributes) {
    if (kept.getAttribute(name) !== value) kept.setAttribute(name, value);
  }
  show(kept, [...node.childNodes]);
  return kept;
}

// Where the reader is lives in the address, so that links, reload and Back keep it.
export const place = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
export const linkTo = values => `#${new URLSearchParams(Object.entries(values).filter(([, value]) => value !== undefined && value !== ""))}`;

export function adjustPlace(changes) {
  history.replaceState(null, "", linkTo({...place(), ...changes}));
  dispatchEvent(new Event("hashchange"));
}

// Small helpers for the page. Text always goes in as text, never as markup.

export function element(tag, className = "", ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function button(text, title, action) {
  const node = element("button", "rl-tool", text);
  Object.assign(node, { type: "button", title, ariaLabel: title, onclick: action });
  return node;
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function saveFile(name, blob) {
  const link = Object.assign(element("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

export function shortNumber(value, digits = 4) {
  if (!Number.isFinite(value)) return "—";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential() : String(rounded);
  return text.replace("e+", "e").replaceAll("-", "−");
}

// The theme is read from the colour of the text, so it works in JupyterLab, Voilà and a report alike.
export function themeOf(node) {
  const style = getComputedStyle(node);
  const [red, green, blue] = style.color.match(/[\d.]+/g)?.map(Number) ?? [0, 0, 0];
  return { dark: red + green + blue > 384, size: Math.round(parseFloat(style.fontSize) || 13), ratio: devicePixelRatio };
}

export const colorOf = (name, theme) => COLORS[name][Number(theme.dark)];

export function onThemeChange(action) {
  // JupyterLab marks the body first and loads the theme's styles a moment later.
  const soon = () => [0, 300, 1500].forEach((delay) => setTimeout(action, delay));
  const observer = new MutationObserver(soon);
  observer.observe(document.body, { attributeFilter: ["data-jp-theme-name", "data-jp-theme-light"] });
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  scheme.addEventListener("change", soon);
  addEventListener("resize", action);
  return () => {
    observer.disconnect();
    scheme.removeEventListener("change", soon);
    removeEventListener("resize", action);
  };
}

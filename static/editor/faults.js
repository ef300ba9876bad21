// Marks the live check's fault in the text itself, and applies its suggestion.
import { element, type } from "./text.js";

export function markFaults(text, check, underlay) {
  let span;

  function mark() {
    const fault = check.querySelector("[data-fault]");
    span = fault && spanOf(text.value, fault.dataset);
    if (!span) return underlay.replaceChildren();
    const [start, end] = span;
    const marked = element("mark", {}, text.value.slice(start, end) || " ");
    underlay.replaceChildren(text.value.slice(0, start), marked, text.value.slice(end));
  }

  check.addEventListener("htmx:afterSwap", mark);
  text.addEventListener("scroll", () => (underlay.scrollTop = text.scrollTop));
  text.addEventListener("input", () => {
    span = null;
    underlay.replaceChildren();
  });
  check.addEventListener("click", ({ target }) => {
    if (!span || !target.dataset.fix) return;
    text.focus();
    type(text, target.dataset.fix, ...span);
  });
  mark();
}

/** The server counts characters, where JavaScript counts an emoji as two. */
function spanOf(value, { line, column, length }) {
  const lines = value.split("\n");
  const above = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  const characters = [...(lines[line - 1] ?? "")];
  const offset = (count) => above + characters.slice(0, count).join("").length;
  return [offset(column - 1), offset(column - 1 + Number(length))];
}

// Marks the live check's fault in the text itself, and applies its suggestion.
// A textarea cannot hold a mark, so the mark is in the underlay: an invisible copy of the text behind it.
import { element } from "../dom.js";
import { typeInto } from "./typing.js";

export function markFaults(textarea, check, underlay) {
  let faultSpan = null;

  function clearMark() {
    faultSpan = null;
    underlay.replaceChildren();
  }

  function mark() {
    const fault = check.querySelector("[data-fault]");
    if (!fault) {
      clearMark();
      return;
    }
    const text = textarea.value;
    faultSpan = spanOf(text, fault.dataset);
    const { start, end } = faultSpan;
    const marked = element("mark", {}, text.slice(start, end) || " ");
    underlay.replaceChildren(text.slice(0, start), marked, text.slice(end));
  }

  function applyFix({ target }) {
    if (!faultSpan || !target.dataset.fix) return;
    textarea.focus();
    typeInto(textarea, target.dataset.fix, faultSpan.start, faultSpan.end);
  }

  check.addEventListener("htmx:afterSwap", mark);
  check.addEventListener("click", applyFix);
  textarea.addEventListener("input", clearMark);
  textarea.addEventListener("scroll", () => {
    underlay.scrollTop = textarea.scrollTop;
  });
  mark();
}

/** Where a fault starts and ends in the text. The server counts an emoji as one character, and JavaScript as two. */
function spanOf(text, { line, column, length }) {
  const lines = text.split("\n");
  const lineIndex = Number(line) - 1;
  let lineStart = 0;
  for (const earlierLine of lines.slice(0, lineIndex)) lineStart += earlierLine.length + 1;

  const characters = [...(lines[lineIndex] ?? "")];
  const offsetAfter = (count) => lineStart + characters.slice(0, count).join("").length;
  const charactersBefore = Number(column) - 1;
  return { start: offsetAfter(charactersBefore), end: offsetAfter(charactersBefore + Number(length)) };
}

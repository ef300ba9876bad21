// The one message that floats at the bottom of the window. A new one replaces it.
import { element } from "./dom.js";

const ERROR_SHOWN_FOR_MS = 8000;
const toast = document.getElementById("toast");
let timer;

/** Shows a message that goes away by itself. */
export function showError(message) {
  show(element("p", { className: "notice error" }, message));
  timer = setTimeout(() => toast.replaceChildren(), ERROR_SHOWN_FOR_MS);
}

/** Shows a message that stays, and ends in a link that loads the page again. */
export function offerReload(message, linkText) {
  const link = element("a", { href: "" }, linkText);
  show(element("p", { className: "notice info" }, `${message} `, link));
}

function show(notice) {
  clearTimeout(timer);
  toast.replaceChildren(notice);
}

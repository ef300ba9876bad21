const SHOWN_FOR_MS = 8000;
let timer;

/** With `action`, the message ends in a link that reloads the page, and stays. */
export function toast(message, action) {
  const place = document.getElementById("toast");
  const notice = Object.assign(document.createElement("p"), { textContent: `${message} ` });
  notice.className = `notice ${action ? "info" : "error"}`;
  if (action) notice.append(Object.assign(document.createElement("a"), { href: "", textContent: action }));
  place.replaceChildren(notice);
  clearTimeout(timer);
  if (!action) timer = setTimeout(() => place.replaceChildren(), SHOWN_FOR_MS);
}

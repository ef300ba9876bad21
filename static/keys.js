// Keyboard shortcuts. A key presses the button or link that names it in `data-key`.

/** Whether a key is meant for a field or for the browser, and so is no shortcut. */
export function isTyping({ target, ctrlKey, metaKey, altKey }) {
  return ctrlKey || metaKey || altKey || target.matches("textarea, select, input:not([type=checkbox])");
}

/** The key as `data-key` names it: a letter in lower case, or a name such as "Escape". */
export function keyOf({ key }) {
  return key.length === 1 ? key.toLowerCase() : key;
}

export function controlFor(key, within) {
  return within?.querySelector(`[data-key="${CSS.escape(key)}"]`);
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter") {
    if (event.ctrlKey || event.metaKey) event.target.form?.querySelector("#save")?.click();
    return;
  }
  if (event.repeat || event.defaultPrevented || isTyping(event)) return;
  // A review queue has many buttons for each key, and desk.js picks among them.
  if (document.querySelector("#queue")) return;
  controlFor(keyOf(event), document)?.click();
});

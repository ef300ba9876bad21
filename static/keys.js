// A key presses the button or link whose `data-key` it is.

export function isTyping({ target, ctrlKey, metaKey, altKey }) {
  return ctrlKey || metaKey || altKey || target.matches("textarea, select, input:not([type=checkbox])");
}

export function keyOf({ key }) {
  return key.length === 1 ? key.toLowerCase() : key;
}

export function control(key, within) {
  return within?.querySelector(`[data-key="${CSS.escape(key)}"]`);
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.target.form?.querySelector("#save")?.click();
  } else if (!event.repeat && !event.defaultPrevented && !isTyping(event) && event.key !== "Enter") {
    // The review desk has its own way to pick among its many buttons.
    if (!document.querySelector("#queue")) control(keyOf(event), document)?.click();
  }
});

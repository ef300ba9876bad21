/** Changes the text as if it were typed, so that the live check hears of it. */
export function type(field, words, start, end) {
  field.setRangeText(words, start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Those whose `key` begins with what was typed, and then those that hold it. */
export function matching(items, typed, most) {
  const wanted = typed.replace(/^["“„]/, "").toLowerCase();
  const [first, later] = [[], []];
  for (const item of items) {
    const at = item.key.indexOf(wanted);
    if (at === 0 && first.push(item) === most) break;
    if (at > 0 && later.length < most) later.push(item);
  }
  return [...first, ...later].slice(0, most);
}

// Names as a rule spells them, which may be in quotes, and searching among them.

/** The name as it is compared with what is typed. */
export function searchKey(name) {
  return name.replace(/^"|"$/g, "").toLowerCase();
}

/** The name as it is shown to people: without its quotes and escapes. */
export function unquoted(name) {
  const quoted = /^"(.*)"$/.exec(name);
  return quoted ? quoted[1].replace(/\\(.)/g, "$1") : name;
}

/** Up to `most` items: first those whose `key` begins with what was typed, and then those that contain it. */
export function matching(items, typed, most) {
  const wanted = typed.replace(/^["“„]/, "").toLowerCase();
  const beginning = [];
  const containing = [];
  for (const item of items) {
    const position = item.key.indexOf(wanted);
    if (position === 0) beginning.push(item);
    else if (position > 0 && containing.length < most) containing.push(item);
    if (beginning.length === most) break;
  }
  return [...beginning, ...containing].slice(0, most);
}

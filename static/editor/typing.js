// Changing a field's text as if it were typed, so that the live check and the draft hear of it.

export function typeInto(field, text, start, end) {
  field.setRangeText(text, start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

export function typeOver(field, text) {
  typeInto(field, text, 0, field.value.length);
}

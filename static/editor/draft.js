// Keeps what is typed in this browser until it is saved, so that leaving the page loses nothing.
import { typeOver } from "./typing.js";

export function keepDraft(form) {
  const key = `draft ${form.dataset.draft}`;
  const fields = [...form.querySelectorAll("textarea")];

  // A form with `data-sent` was just posted and has come back, so it already has the newest text.
  if (!("sent" in form.dataset)) {
    const texts = JSON.parse(localStorage.getItem(key) ?? "[]");
    texts.forEach((text, position) => typeOver(fields[position], text));
  }

  form.addEventListener("input", () => {
    const isUntouched = fields.every((field) => field.value === field.defaultValue);
    if (isUntouched) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(fields.map((field) => field.value)));
  });
  // site.js drops this draft if the next page says that it was saved.
  form.addEventListener("submit", () => sessionStorage.setItem("draft sent", key));
}

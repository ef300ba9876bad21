// Keeps what is typed in this browser until it is saved, so that leaving the page loses nothing.
import { type } from "./text.js";

export function keepDraft(form) {
  const key = `draft ${form.dataset.draft}`;
  const fields = [...form.querySelectorAll("textarea")];
  const kept = "sent" in form.dataset ? [] : JSON.parse(localStorage.getItem(key) ?? "[]");
  kept.forEach((words, at) => type(fields[at], words, 0, fields[at].value.length));

  form.addEventListener("input", () => {
    if (fields.every((field) => field.value === field.defaultValue)) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(fields.map((field) => field.value)));
  });
  form.addEventListener("submit", () => sessionStorage.setItem("draft sent", key));
}

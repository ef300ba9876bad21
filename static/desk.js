// The review queues by keyboard.
import { control, isTyping, keyOf } from "./keys.js";

const rows = () => [...document.querySelectorAll("[data-row]")];
const currentRow = () => document.activeElement.closest("[data-row]");
const PLACE = `row of ${location.pathname}${location.search}`;

function selected() {
  if (document.querySelector("#toolbar [name=all]:checked")) return "all";
  return document.querySelectorAll("[data-row] :checked").length;
}

function showSelection() {
  const count = selected();
  const label = document.getElementById("selection");
  if (label) label.textContent = count && count !== "all" ? `${count} selected` : "";
  for (const button of document.querySelectorAll("#toolbar [name=do][data-key]")) button.disabled = !count;
}

function move(step) {
  const all = rows();
  const at = all.indexOf(currentRow());
  all[at < 0 ? 0 : at + step]?.focus();
}

function targetOf(key) {
  const [row, toolbar] = [currentRow(), document.getElementById("toolbar")];
  if (key === "g") return control(key, row?.closest("[data-group]"));
  if (key === "Enter") return document.activeElement === row ? control(key, row) : null;
  return ((selected() || key === "*") && control(key, toolbar)) || control(key, row);
}

document.addEventListener("keydown", (event) => {
  if (isTyping(event)) return;
  const key = keyOf(event);
  if (key === "j" || key === "k") move(key === "j" ? 1 : -1);
  else if (!event.repeat) targetOf(key)?.click();
});

// An action loads the page again. Work then goes on at the same place in the list.
document.addEventListener("submit", ({ target }) => {
  const row = currentRow();
  if (target.id === "queue" && row) sessionStorage.setItem(PLACE, rows().indexOf(row));
});

document.addEventListener("change", showSelection);
document.addEventListener("refreshed", showSelection);
showSelection();

const place = sessionStorage.getItem(PLACE);
sessionStorage.removeItem(PLACE);
if (place) rows().slice(0, Number(place) + 1).at(-1)?.focus();

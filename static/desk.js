// The review queues by keyboard: moving between rules, selecting them, and acting on them.
import { controlFor, isTyping, keyOf } from "./keys.js";

const LAST_ROW_KEY = `row of ${location.pathname}${location.search}`;

const allRows = () => [...document.querySelectorAll("[data-row]")];
const currentRow = () => document.activeElement.closest("[data-row]");
const isAllTicked = () => document.querySelector("#toolbar [name=all]:checked") !== null;
const tickedCount = () => document.querySelectorAll("[data-row] :checked").length;
const hasSelection = () => isAllTicked() || tickedCount() > 0;

function showSelection() {
  const label = document.getElementById("selection");
  if (label) {
    const count = isAllTicked() ? 0 : tickedCount();
    label.textContent = count ? `${count} selected` : "";
  }
  for (const button of document.querySelectorAll("#toolbar [name=do][data-key]")) {
    button.disabled = !hasSelection();
  }
}

/** Moves the focus by some rows, or to the first row if it is in none. */
function move(step) {
  const rows = allRows();
  const position = rows.indexOf(currentRow());
  const next = position < 0 ? rows[0] : rows[position + step];
  next?.focus();
}

/**
 * The button, link or checkbox that a key presses. While rules are ticked, that is the toolbar's button for the key,
 * if there is one. Otherwise it is the current row's. "g" confirms the row's group, and "*" ticks "All".
 */
function targetOf(key) {
  const row = currentRow();
  if (key === "g") return controlFor(key, row?.closest("[data-group]"));
  // On a button or a link inside the row, Enter keeps its usual meaning.
  if (key === "Enter") return document.activeElement === row ? controlFor(key, row) : null;
  if (key === "*" || hasSelection()) {
    const inToolbar = controlFor(key, document.getElementById("toolbar"));
    if (inToolbar) return inToolbar;
  }
  return controlFor(key, row);
}

function onKey(event) {
  if (isTyping(event)) return;
  const key = keyOf(event);
  if (key === "j") move(1);
  else if (key === "k") move(-1);
  else if (!event.repeat) targetOf(key)?.click();
}

// An action loads the page again. `rememberRow` and `returnToRow` bring the focus back to the same place in the list.
function rememberRow({ target }) {
  const row = currentRow();
  if (target.id === "queue" && row) sessionStorage.setItem(LAST_ROW_KEY, allRows().indexOf(row));
}

function returnToRow() {
  const remembered = sessionStorage.getItem(LAST_ROW_KEY);
  if (!remembered) return;
  sessionStorage.removeItem(LAST_ROW_KEY);
  const rows = allRows();
  const position = Math.min(Number(remembered), rows.length - 1);
  rows[position]?.focus();
}

document.addEventListener("keydown", onKey);
document.addEventListener("submit", rememberRow);
document.addEventListener("change", showSelection);
document.addEventListener("refreshed", showSelection);
showSelection();
returnToRow();

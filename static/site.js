// What every page has. Each of these only adds to something that works without it.
import "./keys.js";
import "./live.js";
import { toast } from "./toast.js";

document.addEventListener("htmx:responseError", ({ detail: { xhr, elt } }) => {
  if (elt.id === "pulse") return;
  const isExplained = xhr.getResponseHeader("Content-Type") === "application/json";
  toast(isExplained ? JSON.parse(xhr.responseText).detail : "The server could not answer. Please try again.");
});

document.addEventListener("htmx:sendError", ({ detail: { elt } }) => {
  if (elt.id !== "pulse") toast("The server cannot be reached, so that was not done. Please try again.");
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-autosubmit] :is(select, [type=checkbox][name])")) target.form.requestSubmit();
});

document.querySelector("[data-select]")?.select();

const current = document.querySelector("#desk-menu [aria-current]");
if (current) current.parentElement.scrollLeft = current.offsetLeft - innerWidth / 3;

for (const link of document.querySelectorAll("[data-returns]")) {
  link.search = new URLSearchParams({ next: location.pathname + location.search });
}

// In the grid, a column's filter applies as soon as it is chosen.
document.addEventListener("change", ({ target }) => {
  if (target.matches("#grid [data-filter]")) document.getElementById("filter").click();
});

// The editor's draft goes once the server says that it is saved.
if (document.querySelector("#messages .saved")) localStorage.removeItem(sessionStorage.getItem("draft sent"));

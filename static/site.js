// The small conveniences that every page loads. The pages work without them.
import "./keys.js";
import "./live.js";
import { showError } from "./toast.js";

// A failed htmx request shows an error message. Polling for the merge's state (#pulse) does not, as it tries again.
document.addEventListener("htmx:responseError", ({ detail: { xhr, elt } }) => {
  if (elt.id === "pulse") return;
  const isExplained = xhr.getResponseHeader("Content-Type") === "application/json";
  showError(isExplained ? JSON.parse(xhr.responseText).detail : "The server could not answer. Please try again.");
});

document.addEventListener("htmx:sendError", ({ detail: { elt } }) => {
  if (elt.id === "pulse") return;
  showError("The server cannot be reached, so that was not done. Please try again.");
});

// A form with `data-confirm` asks that question before it is sent.
document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A filter applies as soon as it is chosen.
document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-autosubmit] :is(select, [type=checkbox][name])")) target.form.requestSubmit();
  if (target.matches("#grid [data-filter]")) document.getElementById("filter").click();
});

// A new secret is selected, ready to be copied.
document.querySelector("[data-select]")?.select();

// On a phone the desk's menu is one long row, which is scrolled to the current page.
const currentMenuItem = document.querySelector("#desk-menu [aria-current]");
if (currentMenuItem) currentMenuItem.parentElement.scrollLeft = currentMenuItem.offsetLeft - innerWidth / 3;

// A sign-in link with `data-returns` leads back to this page.
for (const link of document.querySelectorAll("[data-returns]")) {
  link.search = new URLSearchParams({ next: location.pathname + location.search });
}

// The draft that editor/draft.js keeps is dropped once the server says that it is saved.
if (document.querySelector("#messages .saved")) {
  localStorage.removeItem(sessionStorage.getItem("draft sent"));
}

// When a merge ends, each `data-live` part of the page is replaced in its place, so nothing jumps around.
import { toast } from "./toast.js";

let seen = document.getElementById("pulse")?.dataset.merge;
// Counts the person's own requests. A copy of the page from before one of them would undo it.
let actions = 0;

document.addEventListener("htmx:beforeRequest", (event) => {
  if (event.detail.elt.id !== "pulse") actions += 1;
  else if (document.hidden) event.preventDefault();
});

document.addEventListener("htmx:afterSettle", async () => {
  const merge = document.getElementById("pulse")?.dataset.merge;
  if (merge === seen) return;
  const before = seen;
  seen = merge;
  if (!(await refresh().catch(() => false))) seen = before;
});

// A refusal that says "read it again" must come with the new text.
document.addEventListener("htmx:responseError", ({ detail }) => detail.xhr.status === 409 && setTimeout(refresh));

async function refresh() {
  if (document.querySelector("[data-reload]") && !isInUse(document)) location.reload();
  const parts = [...document.querySelectorAll("[data-live]")];
  if (!parts.length || document.getElementById("decision")) return true;
  const asked = actions;
  const response = await fetch(location.href);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  if (asked !== actions || document.querySelector("[data-live].htmx-request, [data-live] .htmx-request")) return false;
  for (const part of parts) replace(part, fresh.getElementById(part.id));
  return true;
}

function isInUse(part) {
  const isTyping = part.contains(document.activeElement) && document.activeElement.matches("input, textarea");
  return isTyping || part.querySelector("#queue [type=checkbox]:checked");
}

function replace(part, fresh) {
  if (!fresh) return;
  if (isInUse(part)) return toast("A newer merge has ended.", "Show it");
  const focused = part.contains(document.activeElement) && document.activeElement.id;
  part.replaceWith(fresh);
  htmx.process(fresh);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  fresh.dispatchEvent(new Event("refreshed", { bubbles: true }));
}

// Keeps a page up to date. The pulse is the line in the header that says how the merge stands. htmx fetches it
// every few seconds, and its `data-merge` changes when a merge ends. The whole page is then fetched again, but
// only the parts marked `data-live` are replaced, so nothing jumps around. A page with `data-reload` is reloaded.
import { offerReload } from "./toast.js";

const STALE_STATUS = 409;

const latestMerge = () => document.getElementById("pulse")?.dataset.merge;

let shownMerge = latestMerge();
// Counts the requests that the person has caused, such as votes. If one starts while the page is being fetched,
// the fetched copy may not show its effect, and is thrown away.
let ownRequests = 0;

document.addEventListener("htmx:beforeRequest", (event) => {
  const isPoll = event.detail.elt.id === "pulse";
  if (!isPoll) ownRequests += 1;
  else if (document.hidden) event.preventDefault();
});

document.addEventListener("htmx:afterSettle", async () => {
  const merge = latestMerge();
  if (merge === shownMerge) return;
  const earlierMerge = shownMerge;
  shownMerge = merge;
  const isRefreshed = await refresh().catch(() => false);
  // If the refresh failed, the merge counts as not yet shown, so the next poll tries again.
  if (!isRefreshed) shownMerge = earlierMerge;
});

// A stale action is refused with "read it again", so the page must show the rule as it is now.
document.addEventListener("htmx:responseError", ({ detail }) => {
  if (detail.xhr.status === STALE_STATUS) setTimeout(refresh);
});

/** Replaces the live parts. Gives false if one of the person's own requests got in the way. */
async function refresh() {
  if (document.querySelector("[data-reload]") && !isInUse(document)) location.reload();
  const parts = [...document.querySelectorAll("[data-live]")];
  // The preview of a decision is the answer to a POST, so it cannot be fetched again.
  if (!parts.length || document.getElementById("decision")) return true;

  const ownRequestsBefore = ownRequests;
  const response = await fetch(location.href);
  const freshPage = new DOMParser().parseFromString(await response.text(), "text/html");
  const isWaitingForAnswer = document.querySelector("[data-live].htmx-request, [data-live] .htmx-request");
  if (ownRequests !== ownRequestsBefore || isWaitingForAnswer) return false;

  for (const part of parts) {
    const freshPart = freshPage.getElementById(part.id);
    if (!freshPart) continue;
    if (isInUse(part)) offerReload("A newer merge has ended.", "Show it");
    else replace(part, freshPart);
  }
  return true;
}

/** Whether replacing the part would lose something that is being typed or is selected. */
function isInUse(part) {
  const isTyping = part.contains(document.activeElement) && document.activeElement.matches("input, textarea");
  return isTyping || part.querySelector("#queue [type=checkbox]:checked") !== null;
}

function replace(part, freshPart) {
  const focusedId = part.contains(document.activeElement) ? document.activeElement.id : "";
  part.replaceWith(freshPart);
  htmx.process(freshPart);
  if (focusedId) document.getElementById(focusedId)?.focus({ preventScroll: true });
  freshPart.dispatchEvent(new Event("refreshed", { bubbles: true }));
}

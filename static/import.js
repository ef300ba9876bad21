// An import's page. It works without this script.

// The fields that say how the file is read. Changing one leads to a new preview, and not to the import.
const ANSWER = /^(s\d+-|group\d+-|mark\d|models\d)/;

function isChanged(field) {
  if (field.matches("select")) return [...field.options].some((option) => option.selected !== option.defaultSelected);
  if (field.matches("[type=radio], [type=checkbox]")) return field.value !== "" && field.checked && !field.defaultChecked;
  return field.value !== field.defaultValue;
}

/** The main button says what it will do: import, or show the preview with the changes. */
function showTheRightButton(form) {
  const answers = [...form.elements].filter((field) => ANSWER.test(field.name));
  const state = answers.some(isChanged) ? "changed" : "unchanged";
  for (const button of form.querySelectorAll("[data-while]")) button.hidden = button.dataset.while !== state;
}

const preview = document.getElementById("preview");
preview?.addEventListener("input", ({ target }) => {
  showTheRightButton(preview);
  const button = preview.querySelector("[data-while=changed]");
  const place = target.parentElement.closest("[id]").id;
  if (button) button.formAction = `${location.pathname}${location.search}#${place}`;
});
// Going back to the page fills the fields in again.
if (preview) addEventListener("pageshow", () => showTheRightButton(preview));

// While a worker reads the file again, a short page stands in for the preview. When that is reloaded, a browser
// would stay where the short page was scrolled, and not go to the place in the address.
const WAITED = "waited for the preview";
if (document.querySelector("progress")) {
  history.scrollRestoration = "manual";
  sessionStorage.setItem(WAITED, "yes");
} else if (sessionStorage.getItem(WAITED)) {
  sessionStorage.removeItem(WAITED);
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
  addEventListener("pagehide", () => (history.scrollRestoration = "auto"));
}

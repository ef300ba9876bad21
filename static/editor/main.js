// Starts the scripts of the rule editor. completion.js offers the next word while a rule is typed, from the guesses
// of suggestions.js. builder.js makes a rule by clicks, out of the rows of condition.js. marks.js marks names and
// errors in the text, offers.js has the offers' keys, and draft.js keeps unsaved text. names.js and typing.js serve
// the others.
import { startBuilder } from "./builder.js";
import { startCompletion } from "./completion.js";
import { keepDraft } from "./draft.js";
import { markText } from "./marks.js";
import { searchKey } from "./names.js";
import { startOffers } from "./offers.js";

/**
 * The variables, as pages/editor/vocabulary.py gives them: each with its `name` as a rule spells it, and maybe
 * `values`, `codes`, `isNumeric` and `about`. One without `values` is yes/no. A sum such as `total(price)` is added
 * as a variable with `isTotal`. Beside them come the names of the sections.
 */
async function fetchNames(url) {
  const response = await fetch(url);
  const { variables, totals, sections = [] } = await response.json();
  for (const name of totals) variables.push({ name, isTotal: true, about: "over all that is chosen" });
  for (const variable of variables) variable.key = searchKey(variable.name);
  return { variables, sections };
}

const form = document.getElementById("editor");
const textarea = document.getElementById("id_text");
const check = document.getElementById("check");
startOffers(textarea, check);
markText(textarea, check, document.getElementById("underlay"));
keepDraft(form);

const { variables, sections } = await fetchNames(form.dataset.vocabulary);
startCompletion(textarea, document.getElementById("completions"), variables, sections);
startBuilder(textarea, document.getElementById("builder"), variables);

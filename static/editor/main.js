import { startBuilder } from "./builder.js";
import { startCompletion } from "./completion.js";
import { keepDraft } from "./draft.js";
import { markFaults } from "./faults.js";

const text = document.getElementById("id_text");
markFaults(text, document.getElementById("check"), document.getElementById("underlay"));

keepDraft(document.getElementById("editor"));

const { variables, totals } = await (await fetch(document.getElementById("editor").dataset.vocabulary)).json();
variables.push(...totals.map((name) => ({ name, isTotal: true, about: "over all that is chosen" })));
for (const variable of variables) variable.key = variable.name.replace(/^"|"$/g, "").toLowerCase();
startCompletion(text, document.getElementById("completions"), variables);
startBuilder(text, document.getElementById("builder"), variables);

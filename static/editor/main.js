import { startBuilder } from "./builder.js";
import { startCompletion } from "./completion.js";
import { markFaults } from "./faults.js";

const text = document.getElementById("id_text");
markFaults(text, document.getElementById("check"), document.getElementById("underlay"));

const { variables } = await (await fetch(document.getElementById("editor").dataset.vocabulary)).json();
for (const variable of variables) variable.key = variable.name.replace(/^"|"$/g, "").toLowerCase();
startCompletion(text, document.getElementById("completions"), variables);
startBuilder(text, document.getElementById("builder"), variables);

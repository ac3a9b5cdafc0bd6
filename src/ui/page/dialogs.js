// Modal questions. Each gives an empty string if it is cancelled.

import * as api from "./api.js";
import {element, find, make, messageOf, say} from "./dom.js";

/**
 * @param {HTMLDialogElement} dialog
 * @returns {Promise<string>}
 */
function show(dialog) {
    dialog.returnValue = "";
    dialog.showModal();
    return new Promise(resolve => dialog.addEventListener("close", () => resolve(dialog.returnValue), {once: true}));
}

/**
 * @param {string} question
 * @param {string[]} answers
 */
export function ask(question, ...answers) {
    say("question", question);
    const buttons = answers.map(answer => make("button", {value: answer}, answer));
    element("answers").replaceChildren(make("button", {value: ""}, "Cancel"), ...buttons);
    return show(find("question-dialog", HTMLDialogElement));
}

export const showKeys = () => show(find("help-dialog", HTMLDialogElement));

/**
 * The first sentence of the comment that a program starts with.
 * @param {string} line
 */
const summaryOf = line => /^(?:#|\/[/*]) *(.*?)(?:\. |\.?$)/.exec(line)?.[1] ?? "";

/** @param {api.Description} workbench */
export function chooseExample({examples, languages}) {
    const rows = languages
        .flatMap(({name}) => examples.filter(({language}) => language === name))
        .map(({name, firstLine}) => make("button", {value: name}, name, make("small", {}, summaryOf(firstLine))));
    element("example-list").replaceChildren(...rows);
    return show(find("example-dialog", HTMLDialogElement));
}

/**
 * Gives a path on the server's machine.
 * @param {"Open" | "Save"} verb
 * @param {string} folder Where to start.
 * @param {string} [suggestion]
 */
export async function chooseFile(verb, folder, suggestion = "") {
    const dialog = find("file-dialog", HTMLDialogElement);
    const field = find("file-name", HTMLInputElement);
    /** @type {(name: string) => string} */
    const pathOf = name => (name.startsWith("/") ? name : folder + name);

    /** @param {string} path */
    async function enter(path) {
        const names = await api.list(path);
        folder = `${path}/`.replace(/\/+/g, "/").replace(/(\/[^/]+)?\/\.\.\/$/, "/");
        say("file-folder", folder);
        say("file-fault", "");
        element("file-list").replaceChildren(...(folder === "/" ? names : ["../", ...names]).map(rowFor));
        field.focus();
    }

    /** @param {unknown} error */
    const complain = error => say("file-fault", messageOf(error));

    /** @param {string} name */
    function rowFor(name) {
        const isFolder = name.endsWith("/");
        const onclick = () => (isFolder ? enter(pathOf(name)).catch(complain) : dialog.close(pathOf(name)));
        return make("button", {type: "button", className: isFolder ? "folder" : "", onclick}, name);
    }

    element("file-form").onsubmit = event => {
        event.preventDefault();
        const path = pathOf(field.value);
        enter(path).then(() => (field.value = suggestion), () => dialog.close(path));
    };
    element("file-cancel").onclick = () => dialog.close("");
    say("file-title", verb === "Open" ? "Open a program" : "Save the program");
    say("file-choose", verb, "primary");
    field.value = suggestion;
    await enter(folder).catch(complain);
    const chosen = show(dialog);
    field.select();
    return chosen;
}

// The arrow keys move through a list.
for (const list of [element("file-list"), element("example-list")]) {
    list.onkeydown = ({key, target}) => {
        if (!(target instanceof Element) || (key !== "ArrowDown" && key !== "ArrowUp")) return true;
        const next = key === "ArrowDown" ? target.nextElementSibling : target.previousElementSibling;
        if (next instanceof HTMLElement) next.focus();
        return false;
    };
}

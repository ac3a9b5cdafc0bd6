// Joins the page's parts: buttons, keys and the theme.

import {describe} from "./api.js";
import {showKeys} from "./dialogs.js";
import {element, find, make, messageOf, notify, say} from "./dom.js";
import {editor} from "./editor.js";
import {defineMode} from "./highlight.js";
import {checkSoon, goToNextProblem} from "./problems.js";
import * as program from "./program.js";
import {run, stop} from "./run.js";

/** @type {{button?: string, key?: string, act: () => unknown}[]} */
const commands = [
    {button: "new", act: program.create},
    {button: "open", key: "ctrl+o", act: program.open},
    {button: "save", key: "ctrl+s", act: program.save},
    {button: "save-as", key: "ctrl+shift+s", act: program.saveAs},
    {button: "examples", act: program.openExample},
    {button: "help", key: "f1", act: showKeys},
    {button: "theme", act: switchTheme},
    {button: "run", key: "ctrl+enter", act: run},
    {button: "stop", key: "ctrl+.", act: stop},
    {button: "dismiss", act: () => notify("")},
    {key: "f8", act: goToNextProblem},
];

/** @param {() => unknown} act */
async function attempt(act) {
    try {
        await act();
    } catch (error) {
        notify(messageOf(error).replace(/^./, first => first.toUpperCase()));
    }
}

/** @param {KeyboardEvent} event */
function onKey(event) {
    const held = (event.ctrlKey || event.metaKey ? "ctrl+" : "") + (event.shiftKey ? "shift+" : "");
    const command = commands.find(({key}) => key === held + event.key?.toLowerCase());
    if (command === undefined || event.altKey || document.querySelector("dialog[open]") !== null) return;
    event.preventDefault();
    event.stopPropagation();
    attempt(command.act);
}

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const isDark = () => (sessionStorage.getItem("theme") ?? (systemIsDark.matches ? "dark" : "light")) === "dark";

function showTheme() {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    say("theme", isDark() ? "Light" : "Dark", "quiet");
}

function switchTheme() {
    sessionStorage.setItem("theme", isDark() ? "light" : "dark");
    showTheme();
}

/** @param {string} id A field whose text outlives a reload. */
function keep(id) {
    const field = /** @type {HTMLInputElement} */ (element(id));
    field.value = sessionStorage.getItem(id) ?? "";
    if (field.value !== "") find("inputs", HTMLDetailsElement).open = true;
    field.oninput = () => attempt(() => sessionStorage.setItem(id, field.value));
}

async function start() {
    const workbench = await describe();
    for (const language of workbench.languages) {
        defineMode(language);
        element("language").append(make("option", {}, language.name));
    }
    Object.assign(element("engine"), {value: workbench.engine, hidden: !workbench.hasNative});
    find("result", HTMLInputElement).checked = workbench.result;
    keep("input");
    keep("arguments");

    for (const {button, act} of commands) if (button !== undefined) element(button).onclick = () => attempt(act);
    addEventListener("keydown", onKey, {capture: true});
    editor.on("changes", checkSoon);
    element("language").addEventListener("change", checkSoon);
    await attempt(() => program.start(workbench));

    addEventListener("focus", () => attempt(program.noticeChangesOnDisk));
    addEventListener("pagehide", stop);
    addEventListener("beforeunload", event => program.isUnsaved() && event.preventDefault());
    find("run", HTMLButtonElement).disabled = false;
}

showTheme();
systemIsDark.onchange = showTheme;
// The whole address, pasted over a page that lacks the secret, loads nothing by itself.
addEventListener("hashchange", () => location.reload());
attempt(start);

// The program in the editor: its file, its language, and the draft that outlives a reload.

import * as api from "./api.js";
import {ask, chooseExample, chooseFile} from "./dialogs.js";
import {element, find, notify, say} from "./dom.js";
import {cursor, editor, goTo} from "./editor.js";

const languageChoice = find("language", HTMLSelectElement);

/** @type {api.Description} */
let workbench;
/** @type {api.Program} */
let saved;

export const isUnsaved = () => editor.getValue() !== saved.text;

/** @returns {api.Task} */
export function task() {
    return {folder: saved.folder, name: saved.name, text: editor.getValue(), language: languageChoice.value};
}

/** @param {api.Description} description */
export async function start(description) {
    workbench = description;
    editor.on("changes", remember);
    languageChoice.addEventListener("change", () => {
        if (languageChoice.value !== "") editor.setOption("mode", languageChoice.value);
        remember();
    });
    const draft = sessionStorage.getItem("draft");
    if (draft !== null) {
        const {program, text, language} = JSON.parse(draft);
        show(program, text, language);
        await noticeChangesOnDisk();
    } else {
        show(blank());
        if (workbench.file !== "") show(await api.open(workbench.file));
    }
}

/** @returns {api.Program} */
function blank() {
    return {path: "", folder: workbench.folder, name: "untitled", language: workbench.language, text: "", version: ""};
}

/** @param {api.Program} program */
function show(program, text = program.text, language = program.language) {
    saved = program;
    editor.setValue(text);
    editor.clearHistory();
    editor.focus();
    setLanguage(language);
}

/** @param {string} name */
function setLanguage(name) {
    languageChoice.value = name;
    languageChoice.dispatchEvent(new Event("change"));
}

function remember() {
    say("name", saved.name);
    element("name").title = saved.path;
    element("unsaved").hidden = !isUnsaved();
    document.title = `${isUnsaved() ? "• " : ""}${saved.name} – Reckon`;
    try {
        const draft = {program: saved, text: editor.getValue(), language: languageChoice.value};
        sessionStorage.setItem("draft", JSON.stringify(draft));
    } catch {
        sessionStorage.removeItem("draft");
        notify("The browser has no room to keep this text through a reload.");
    }
}

async function mayDiscard() {
    if (!isUnsaved()) return true;
    const answer = await ask(`${saved.name} has unsaved changes.`, "Discard", "Save");
    if (answer === "Save") await save();
    return answer === "Discard" || !isUnsaved();
}

export async function create() {
    if (await mayDiscard()) show(blank());
}

export async function openExample() {
    const name = await chooseExample(workbench);
    if (name !== "" && (await mayDiscard())) show(await api.example(name));
}

const homeFolder = () => (saved.path === "" ? workbench.folder : saved.folder);

/**
 * @param {string} [path]
 * @returns {Promise<boolean>} Whether a file was opened.
 */
export async function open(path) {
    path ??= await chooseFile("Open", homeFolder());
    if (path === "" || !(await mayDiscard())) return false;
    const program = await api.open(path);
    if (program.version === "") throw new Error(`there is no file \`${path}\``);
    show(program);
    return true;
}

/**
 * @param {api.Position} position
 * @param {string} [path] If it is in another file.
 */
export async function reveal(position, path) {
    if (path === undefined || path === saved.path || (await open(path))) goTo(position);
}

export async function save() {
    if (saved.path === "") return saveAs();
    const request = {path: saved.path, text: editor.getValue(), version: saved.version};
    const program = await api.save(request);
    if (program !== null) return accept(program);
    const answer = await ask(`${saved.name} has changed on disk since it was opened.`, "Load theirs", "Overwrite");
    if (answer === "Overwrite") accept(await api.save({...request, overwrite: true}));
    if (answer === "Load theirs") reload(await api.open(saved.path));
}

export async function saveAs() {
    const extension = workbench.languages.find(({name}) => name === languageChoice.value)?.extension ?? "";
    const path = await chooseFile("Save", homeFolder(), saved.name + (saved.name.includes(".") ? "" : extension));
    if (path === "") return;
    const request = {path, text: editor.getValue(), version: ""};
    let program = await api.save(request);
    if (program === null && (await ask(`${path} already exists.`, "Replace")) !== "")
        program = await api.save({...request, overwrite: true});
    accept(program);
}

/** @param {api.Program | null} program What has been saved, if anything. */
function accept(program) {
    if (program === null) return;
    const isRenamed = program.path !== saved.path;
    saved = program;
    notify("");
    setLanguage((isRenamed && program.language) || languageChoice.value);
}

/**
 * Undo brings back the text that this replaces.
 * @param {api.Program} program
 */
function reload(program) {
    const position = cursor();
    saved = program;
    editor.setValue(program.text);
    goTo(position);
    notify("");
}

/** Follows the file while there is nothing to lose, and warns otherwise. */
export async function noticeChangesOnDisk() {
    const known = saved;
    if (known.path === "") return;
    const program = await api.open(known.path);
    if (saved !== known || program.version === known.version) return;
    if (program.version === "") notify(`${known.name} is no longer on disk.`);
    else if (isUnsaved()) notify(`${known.name} has changed on disk.`);
    else reload(program);
}

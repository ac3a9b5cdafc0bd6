// Checks the program as it is typed, and lists what is wrong with it.

import {Job} from "./api.js";
import {element, make, messageOf, notify, say} from "./dom.js";
import {cursor, editor, goTo, mark} from "./editor.js";
import {reveal, task} from "./program.js";

/** @typedef {import("./api.js").Diagnostic} Diagnostic */

const pauseMilliseconds = 300;

/** @type {Job | null} The check of the present text, once it has started. */
let latest = null;
/** @type {Diagnostic[]} */
let problems = [];
let timer = 0;

export function checkSoon() {
    latest?.stop();
    latest = null;
    clearTimeout(timer);
    timer = setTimeout(() => check().catch(error => say("verdict", messageOf(error), "warning")), pauseMilliseconds);
}

async function check() {
    const checked = task();
    if (checked.text.trim() === "") return list([], "");
    const job = (latest = new Job("check", checked));
    /** @type {Diagnostic[]} */
    const found = [];
    for await (const event of job.events()) {
        if (job !== latest) continue;
        if (event.kind === "diagnostic") found.push(event);
        if (event.kind === "language" && checked.language === "") editor.setOption("mode", event.name);
        if (event.kind === "end") {
            latest = null;
            list(found, event.reason === "exited" ? "No problems" : "The check did not finish");
        }
    }
}

/**
 * @param {Diagnostic[]} found
 * @param {string} otherwise The verdict if there are none.
 */
function list(found, otherwise) {
    problems = found;
    mark(found);
    element("problems").replaceChildren(...found.map(rowFor));
    const counts = ["error", "warning"]
        .map(severity => ({severity, count: found.filter(one => one.severity === severity).length}))
        .filter(({count}) => count > 0);
    const verdict = counts.map(({severity, count}) => `${count} ${severity}${count === 1 ? "" : "s"}`).join(", ");
    say("verdict", verdict || otherwise, counts[0]?.severity);
}

/** @param {string} text In which backticks quote code. */
const withCode = text => text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? make("code", {}, part) : part));

/** @param {Diagnostic} diagnostic */
function rowFor({from, path, severity, message, hint}) {
    const file = path === undefined ? "" : `${path.split("/").pop()}:`;
    const onclick = () => from && reveal(from, path).catch(error => notify(messageOf(error)));
    return make("button", {className: severity, onclick},
                make("span", {className: "place"}, from ? `${file}${from.line}:${from.column}` : severity),
                make("span", {}, ...withCode(message)),
                make("span", {className: "hint"}, ...withCode(hint)));
}

export function goToNextProblem() {
    const {line, column} = cursor();
    const places = problems.flatMap(({from, path}) => (from && path === undefined ? [from] : []));
    const next = places.find(at => at.line > line || (at.line === line && at.column > column)) ?? places[0];
    if (next !== undefined) goTo(next);
}

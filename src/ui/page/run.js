// Runs the program, and gives it its input.

import {Job} from "./api.js";
import {element, find, messageOf, notify, say} from "./dom.js";
import {editor} from "./editor.js";
import * as output from "./output.js";
import {task} from "./program.js";

const reply = find("reply", HTMLFormElement);
const replyText = find("reply-text", HTMLInputElement);

const endings = {
    stopped: "Stopped",
    time: "Stopped at the time limit",
    output: "Stopped: too much output to show",
    killed: "The run's process was killed",
};
/** @type {Record<number, string>} */
const failures = {65: "Not run: the program has errors", 70: "Failed"};

/** @type {Job | null} */
let running = null;

/**
 * Words are separated by spaces, except inside double quotes.
 * @param {string} line
 */
const splitArguments = line => (line.match(/("[^"]*"|\S)+/g) ?? []).map(word => word.replace(/"([^"]*)"/g, "$1"));

/** @param {Job | null} job */
function setRunning(job) {
    const hadFocus = [element("run"), element("stop"), ...reply.elements].some(one => one === document.activeElement);
    running = job;
    find("run", HTMLButtonElement).disabled = job !== null;
    find("stop", HTMLButtonElement).disabled = job === null;
    reply.hidden = true;
    if (hadFocus) editor.focus();
}

export async function run() {
    if (running !== null) return;
    const program = task();
    const job = new Job("run", {
        ...program,
        engine: find("engine", HTMLSelectElement).value,
        input: find("input", HTMLTextAreaElement).value,
        arguments: splitArguments(find("arguments", HTMLInputElement).value),
        result: find("result", HTMLInputElement).checked,
    });
    setRunning(job);
    output.clear();
    say("status", "Running…");
    let hasErrors = false;
    try {
        for await (const event of job.events()) {
            if (event.kind === "output") output.print(event.text);
            if (event.kind === "file") output.showFile(event);
            if (event.kind === "diagnostic") output.showDiagnostic(event, program.name);
            if (event.kind === "diagnostic") hasErrors ||= event.severity === "error";
            if (event.kind === "wait") askForInput();
            if (event.kind === "end") sayEnd(event, hasErrors);
        }
    } catch (error) {
        say("status", "Failed", "error");
        throw error;
    } finally {
        output.finish();
        setRunning(null);
    }
}

export const stop = () => running?.stop();

/**
 * @param {import("./api.js").End} end
 * @param {boolean} hasErrors
 */
function sayEnd({reason, status}, hasErrors) {
    if (reason === "output") output.note("The output is cut off here, perhaps in the middle of a value.");
    if (reason !== "exited") say("status", endings[reason], reason === "stopped" ? "" : "error");
    else if (hasErrors) say("status", failures[status] ?? "Failed", "error");
    else say("status", status === 0 ? "Finished" : `Finished with status ${status}`);
}

function askForInput() {
    say("status", "Waiting for input");
    reply.hidden = false;
    replyText.focus();
}

/** @param {string} text Empty for the end of the input. */
function give(text) {
    if (reply.hidden) return;
    reply.hidden = true;
    replyText.value = "";
    element("output").focus();
    output.echo(text);
    say("status", "Running…");
    running?.give(text).catch(error => notify(messageOf(error)));
}

reply.addEventListener("submit", event => {
    event.preventDefault();
    give(`${replyText.value}\n`);
});
element("reply-end").onclick = () => give("");
replyText.addEventListener("keydown", event => {
    if (!event.ctrlKey || event.key !== "d") return;
    event.preventDefault();
    give("");
});

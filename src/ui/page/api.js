// The server's actions, and the shapes of what they take and give.

/**
 * @typedef {object} Language
 * @property {string} name
 * @property {string} extension
 * @property {string[]} keywords
 * @property {string[]} types
 * @property {{open: string, close: string}[]} comments
 * @property {boolean} interpolates
 *
 * @typedef {object} Description
 * @property {Language[]} languages
 * @property {{name: string, language: string, firstLine: string}[]} examples
 * @property {string} file From the command line, or empty.
 * @property {string} folder The working one.
 * @property {string} language Of a new program.
 * @property {string} engine
 * @property {boolean} hasNative
 * @property {boolean} result
 *
 * @typedef {object} Program As it was last opened or saved.
 * @property {string} path Empty if it has no file.
 * @property {string} folder Where it runs.
 * @property {string} name
 * @property {string} language Empty if the text has to tell.
 * @property {string} text
 * @property {string} version Empty if its file does not exist.
 *
 * @typedef {{folder: string, name: string, text: string, language: string,
 *            engine?: string, input?: string, arguments?: string[], result?: boolean}} Task
 * @typedef {{line: number, column: number}} Position Both count from 1, and columns count characters.
 *
 * @typedef {object} Diagnostic
 * @property {"diagnostic"} kind
 * @property {"error" | "warning"} severity
 * @property {string} message
 * @property {string} hint
 * @property {string} text As a terminal shows it.
 * @property {Position} [from]
 * @property {Position} [to]
 * @property {string} [path] If it is in an imported file.
 *
 * @typedef {{kind: "end", reason: "exited" | "stopped" | "time" | "output" | "killed", status: number}} End
 * @typedef {Diagnostic | End | {kind: "output", text: string} | {kind: "file", path: string, svg: string} |
 *           {kind: "wait"} | {kind: "language", name: string}} JobEvent
 */

/** Moves the secret from the address to where a reload finds it. */
function takeSecret() {
    if (location.hash !== "") sessionStorage.setItem("secret", location.hash.slice(1));
    history.replaceState(null, "", "/");
    return sessionStorage.getItem("secret") ?? "";
}

const secret = takeSecret();

/**
 * @param {string} action
 * @param {object} request
 * @returns {Promise<any>}
 */
async function ask(action, request) {
    const response = await fetch(`/api/${action}`, {
        method: "POST",
        headers: {"Content-Type": "application/json", "X-Reckon-Secret": secret},
        body: JSON.stringify(request),
        keepalive: action === "stop",
    }).catch(() => {
        throw new Error("the workbench does not answer; copy any unsaved text, and start `reckon ui` again");
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
}

/** @type {() => Promise<Description>} */
export const describe = () => ask("describe", {});

/** @type {(folder: string) => Promise<string[]>} A folder's name ends in "/". */
export const list = folder => ask("list", {folder});

/** @type {(path: string) => Promise<Program>} */
export const open = path => ask("open", {path});

/** @type {(name: string) => Promise<Program>} */
export const example = name => ask("example", {name});

/**
 * Gives null, and writes nothing, if the file is not at `version`.
 * @type {(request: {path: string, text: string, version: string, overwrite?: boolean}) => Promise<Program | null>}
 */
export const save = request => ask("save", request);

/** A run or a check. */
export class Job {
    /**
     * @param {"run" | "check"} action
     * @param {Task} task
     */
    constructor(action, task) {
        /** @type {Promise<number>} */
        this.id = ask(action, task);
    }

    /** @returns {AsyncGenerator<JobEvent>} */
    async *events() {
        const job = await this.id;
        for (;;) {
            /** @type {JobEvent[]} */
            const events = await ask("events", {job});
            yield* events;
            if (events.some(event => event.kind === "end")) return;
        }
    }

    /** @param {string} text Empty for the end of the input. */
    async give(text) {
        await ask("input", {job: await this.id, text});
    }

    /** It is no fault if the job has ended meanwhile. */
    stop() {
        this.id.then(job => ask("stop", {job})).catch(() => {});
    }
}

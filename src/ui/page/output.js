// What a run shows: text, tables, plots and diagnostics, in the order they come.

import {element, make, messageOf, notify} from "./dom.js";
import {reveal} from "./program.js";

const output = element("output");

/** More lines go on in a new block. A browser lays out a full block only when it is in view; see page.css. */
const linesPerBlock = 500;
/** The line under the names that `table` prints. */
const tableRule = /^-+( {2}-+)*\n$/;

/** @type {HTMLPreElement | null} The block that printed text is added to. */
let block = null;
let linesInBlock = 0;

/** @type {(text: string) => string[]} Each with its line end, if it has one. */
const linesOf = text => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export function clear() {
    endBlock();
    output.replaceChildren();
}

/**
 * Keeps the end in view, unless the reader has scrolled away from it.
 * @param {() => void} change
 */
function following(change) {
    const wasAtEnd = output.scrollHeight - output.scrollTop - output.clientHeight < 40;
    change();
    if (wasAtEnd) output.scrollTop = output.scrollHeight;
}

/** @param {Node[]} nodes */
function add(...nodes) {
    following(() => {
        endBlock();
        output.append(...nodes);
    });
}

const openBlock = () => (block ??= output.appendChild(make("pre", {})));

/** @param {string} text */
export function print(text) {
    const lines = linesOf(text);
    following(() => {
        for (let at = 0; at < lines.length; ) {
            const part = lines.slice(at, (at += linesPerBlock - linesInBlock));
            const joined = part.join("");
            openBlock().append(joined);
            linesInBlock += joined.endsWith("\n") ? part.length : part.length - 1;
            if (linesInBlock < linesPerBlock) continue;
            openBlock().className = "full";
            endBlock();
        }
    });
}

/** @param {string} text What the user has typed. */
export const echo = text => following(() => openBlock().append(make("span", {className: "typed"}, text)));

/** @param {string} text */
export const note = text => add(make("p", {className: "note"}, text));

export const finish = () => add();

function endBlock() {
    block?.normalize();
    for (const node of [...(block?.childNodes ?? [])]) {
        if (node instanceof Text) node.replaceWith(...withTables(node.data));
    }
    block = null;
    linesInBlock = 0;
}

/**
 * Styles what has the shape of a table. Its cells keep their text and their columns.
 * @param {string} text
 */
function withTables(text) {
    const lines = linesOf(text);
    /** @type {(Node | string)[]} */
    const parts = [];
    let plain = "";
    for (let at = 0; at < lines.length; ) {
        const rule = lines[at + 1] ?? "";
        if (!tableRule.test(rule) || !fitsUnder(rule, lines[at])) {
            plain += lines[at++];
            continue;
        }
        const rows = [lines[at]];
        for (at += 2; at < lines.length && fitsUnder(rule, lines[at]); ++at) rows.push(lines[at]);
        const table = make("span", {className: "table"}, ...rows.map(row => make("span", {}, row)));
        parts.push(plain, table);
        plain = "";
    }
    return [...parts, plain];
}

/**
 * @param {string} rule
 * @param {string} line
 */
function fitsUnder(rule, line) {
    const characters = [...line.trimEnd()];
    return characters.length > 0 && characters.length < rule.length &&
           characters.every((character, at) => rule[at] === "-" || character === " ");
}

/**
 * A plot is an image, where nothing in it can run or reach the page.
 * @param {{path: string, svg: string}} file
 */
export function showFile({path, svg}) {
    if (svg === "") return note(`Wrote ${path}`);
    const name = path.slice(path.lastIndexOf("/") + 1);
    const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    const [, width, height] = /<svg [^>]*width="(\d+)" height="(\d+)"/.exec(svg) ?? [];
    add(make("figure", {},
             make("img", {src, alt: `The plot ${name}`, width: Number(width), height: Number(height)}),
             make("figcaption", {className: "note"}, make("a", {href: src, download: name, title: path}, name))));
}

/**
 * @param {import("./api.js").Position} position
 * @param {string} text
 * @param {string} [path]
 */
function link(position, text, path) {
    const onclick = () => {
        reveal(position, path).catch(error => notify(messageOf(error)));
        return false;
    };
    return make("a", {href: "#", onclick}, text);
}

/**
 * Its own position is a link, and so is each call in the main file.
 * @param {import("./api.js").Diagnostic} diagnostic
 * @param {string} mainName
 */
export function showDiagnostic({text, severity, from, path}, mainName) {
    const lines = text.trimEnd().split("\n").map((line, index) => {
        const place = from && index === 0 ? /^(.*?:\d+:\d+)(: .*)/.exec(line) : null;
        if (from && place) return make("pre", {className: "prose"}, link(from, place[1], path), place[2]);
        if (/^[ \d]* \|/.test(line)) return make("pre", {}, line);
        const call = /^( .* at )((.*):(\d+):(\d+))(.*)/.exec(line);
        if (call?.[3] !== mainName) return make("pre", {className: "prose"}, line);
        return make("pre", {}, call[1], link({line: Number(call[4]), column: Number(call[5])}, call[2]), call[6]);
    });
    add(make("div", {className: `diagnostic ${severity}`}, ...lines));
}

// The text editor, and the marks in it.

import {element, say} from "./dom.js";

/** @typedef {import("./api.js").Position} Position */

const indentUnit = 4;

export const editor = CodeMirror(element("editor"), {
    theme: "reckon",
    screenReaderLabel: "Program text. Press Escape to leave it.",
    lineNumbers: true,
    lineWrapping: true,
    indentUnit,
    matchBrackets: true,
    autoCloseBrackets: {pairs: '()[]{}""', explode: ""},
    styleActiveLine: true,
    extraKeys: {
        "Enter": breakLine,
        "Tab": () => editor.execCommand(editor.somethingSelected() ? "indentMore" : "insertSoftTab"),
        "Shift-Tab": "indentLess",
        "Ctrl-/": toggleComment,
        "Cmd-/": toggleComment,
        "Ctrl-F": "findPersistent",
        "Esc": () => element("output").focus(),
    },
});

editor.on("cursorActivity", showCursor);
showCursor();

function showCursor() {
    const {line, column} = cursor();
    say("cursor", `Line ${line}, column ${column}`);
}

/** Starts a line at this one's indent, or deeper after what opens a block. A closing bracket moves below it. */
function breakLine() {
    const {line, ch} = editor.getCursor();
    const text = editor.getLine(line) ?? "";
    const indent = /^\s*/.exec(text.slice(0, ch))?.[0] ?? "";
    if (editor.somethingSelected() || !/[{[(:]\s*$/.test(text.slice(0, ch))) {
        editor.replaceSelection(`\n${indent}`);
        return;
    }
    const deeper = indent + (indent.includes("\t") ? "\t" : " ".repeat(indentUnit));
    editor.replaceSelection(`\n${deeper}${/^[}\])]/.test(text.slice(ch)) ? `\n${indent}` : ""}`);
    editor.setCursor({line: line + 1, ch: deeper.length});
}

/** CodeMirror's own command cannot undo a comment that opens and closes with the same sign, as in `matrix`. */
function toggleComment() {
    const {comment} = editor.getMode();
    if (comment === undefined) return;
    const open = `${comment.open} `;
    const close = comment.close === "\n" ? "" : ` ${comment.close}`;
    const end = editor.getCursor("to");
    /** @type {{line: number, indent: number, text: string}[]} */
    const lines = [];
    for (let line = editor.getCursor("from").line; line <= end.line; ++line) {
        const whole = editor.getLine(line) ?? "";
        const isSelected = line < end.line || end.ch > 0 || !editor.somethingSelected();
        if (isSelected && whole.trim() !== "") lines.push({line, indent: whole.search(/\S/), text: whole.trim()});
    }
    const areComments = lines.every(({text}) => text.startsWith(open) && text.endsWith(close));
    for (const {line, indent, text} of lines) {
        const toggled = areComments ? text.slice(open.length, text.length - close.length) : open + text + close;
        editor.replaceRange(toggled, {line, ch: indent}, {line, ch: indent + text.length});
    }
}

/**
 * The engine counts characters from 1, and CodeMirror counts UTF-16 units from 0.
 * @param {Position} position
 * @returns {CodeMirror.Position}
 */
function toEditor({line, column}) {
    return {line: line - 1, ch: [...(editor.getLine(line - 1) ?? "")].slice(0, column - 1).join("").length};
}

/** @returns {Position} */
export function cursor() {
    const {line, ch} = editor.getCursor();
    return {line: line + 1, column: [...(editor.getLine(line) ?? "").slice(0, ch)].length + 1};
}

/** @param {Position} position */
export function goTo(position) {
    editor.setCursor(toEditor(position));
    editor.scrollIntoView(editor.getCursor(), 80);
    editor.focus();
}

/** @type {(() => void)[]} */
let erasers = [];

/** @param {import("./api.js").Diagnostic[]} diagnostics These replace all earlier marks. */
export function mark(diagnostics) {
    editor.operation(() => {
        for (const erase of erasers) erase();
        erasers = [];
        for (const {from, to, path, severity, message} of diagnostics) {
            if (from === undefined || to === undefined || path !== undefined) continue;
            const start = toEditor(from);
            const end = toEditor(to);
            // A place between characters is marked on both sides.
            if (start.ch === end.ch && start.line === end.line || start.ch === editor.getLine(start.line)?.length) {
                start.ch = Math.max(start.ch - 1, 0);
                if (start.line === end.line) end.ch += 1;
            }
            const marker = editor.markText(start, end, {className: `problem ${severity}`, attributes: {title: message}});
            const line = editor.addLineClass(Math.min(start.line, editor.lineCount() - 1), "gutter", severity);
            erasers.push(() => marker.clear(), () => editor.removeLineClass(line, "gutter", severity));
        }
    });
}

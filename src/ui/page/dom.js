// Users' text reaches the page only through these, as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
    const element = document.getElementById(id);
    if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
    return element;
}

/** @param {string} id */
export const element = id => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string} [severity]
 */
export function say(id, text, severity = "") {
    Object.assign(element(id), {textContent: text, className: severity});
}

/** @param {string} text Empty to remove the notice. */
export function notify(text) {
    say("notice-text", text);
    element("notice").hidden = text === "";
}

/** @param {unknown} error */
export const messageOf = error => (error instanceof Error ? error.message : String(error));

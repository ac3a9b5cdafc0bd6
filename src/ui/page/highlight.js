// One CodeMirror mode serves every language, from the words and comments that the engine describes.

/** @typedef {{commentEnd: string, inString: boolean}} State */

const date = /^\d{4}-\d\d-\d\d/;
const number = /^\d[\d_]*(\.\d[\d_]*)?(e[-+]?\d+)?(%(?![\w(]))?/;
const name = /^[\p{L}_][\p{L}\p{M}\d_]*/u;
const currencyOrStruct = /^\p{Lu}./u;

/** @param {import("./api.js").Language} language */
export function defineMode(language) {
    /** @type {(stream: CodeMirror.Stream, state: State) => string} */
    function restOfComment(stream, state) {
        if (stream.skipTo(state.commentEnd)) {
            stream.match(state.commentEnd);
            state.commentEnd = "";
        } else {
            stream.skipToEnd();
        }
        return "comment";
    }

    /** @type {(stream: CodeMirror.Stream, state: State) => string} */
    function partOfString(stream, state) {
        if (language.interpolates && stream.match(/^\{(?!\{)[^}]*\}/)) return "hole";
        if (!stream.match(/^(\\u\{\w*\}|\\.|\{\{|[^"\\{]+)/)) state.inString = stream.next() !== '"';
        return "string";
    }

    /** @type {(stream: CodeMirror.Stream) => string | null} */
    function styleOfName(stream) {
        const word = stream.current();
        if (language.types.includes(word)) return "type";
        if (language.keywords.includes(word)) return "keyword";
        if (currencyOrStruct.test(word)) return "type";
        return stream.match("(", false) ? "function" : null;
    }

    /** @type {(stream: CodeMirror.Stream, state: State) => string | null} */
    function token(stream, state) {
        if (stream.sol()) state.inString = false;
        if (state.commentEnd !== "") return restOfComment(stream, state);
        if (state.inString) return partOfString(stream, state);
        if (stream.eatSpace()) return null;
        const comment = language.comments.find(style => stream.match(style.open));
        if (comment !== undefined) {
            if (comment.close === "\n") stream.skipToEnd();
            else state.commentEnd = comment.close;
            return "comment";
        }
        if (stream.match(date) || stream.match(number)) return "number";
        if (stream.match(name)) return styleOfName(stream);
        state.inString = stream.next() === '"';
        return state.inString ? "string" : null;
    }

    CodeMirror.defineMode(language.name, () => ({
        startState: () => ({commentEnd: "", inString: false}),
        token,
        comment: language.comments[0],
    }));
}

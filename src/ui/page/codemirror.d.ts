// The part of CodeMirror 5 that the page uses.

declare function CodeMirror(parent: HTMLElement, options: object): CodeMirror.Editor;

declare namespace CodeMirror {
    interface Position { line: number; ch: number }
    interface Marker { clear(): void }
    interface Stream {
        match(pattern: RegExp | string, consume?: boolean): unknown;
        current(): string;
        next(): string | undefined;
        eatSpace(): boolean;
        skipTo(text: string): boolean | undefined;
        skipToEnd(): void;
        sol(): boolean;
    }
    interface Editor {
        getValue(): string;
        setValue(text: string): void;
        clearHistory(): void;
        getLine(line: number): string | undefined;
        lineCount(): number;
        getCursor(end?: "from" | "to"): Position;
        getMode(): {comment?: {open: string, close: string}};
        setCursor(position: Position): void;
        scrollIntoView(position: Position, margin: number): void;
        somethingSelected(): boolean;
        replaceRange(text: string, from: Position, to: Position): void;
        replaceSelection(text: string): void;
        execCommand(name: string): void;
        markText(from: Position, to: Position, options: object): Marker;
        addLineClass(line: number, where: string, name: string): object;
        removeLineClass(line: object, where: string, name: string): void;
        setOption(name: string, value: unknown): void;
        operation(work: () => void): void;
        on(event: string, handler: () => void): void;
        focus(): void;
    }
    function defineMode(name: string, make: () => object): void;
}
